// Chooses the blocks that a pass needs, and decodes them in parallel. An import of a sorted file unpacks each block
// once: those with ways and relations in the first pass, those with nodes in the last.
//
// That is why libosmium's reader is not used: it unpacks every block in every pass, and copies each object that it
// decodes. Ours also finds a few ids in a large file by its blocks' ranges, which a night from changes depends on.

#include <algorithm>
#include <cassert>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <vector>

#include "osm_import/common/parallel.h"
#include "osm_import/read/limits.h"
#include "osm_import/read/pbf/blob.h"
#include "osm_import/read/pbf/block_decoder.h"
#include "osm_import/read/pbf/block_file.h"

namespace roadcut::osm {
namespace {

/// What it takes to decode a block. It keeps the memory of the largest one that it has seen.
struct BlockWorkspace {
    std::string blob;
    pbf::BlobUnpacker unpacker;
    pbf::BlockDecoder decoder;
};

/// Lends workspaces: the larger the blocks, the fewer, so that their memory doesn't grow with the threads.
class BlockWorkspaces {
  public:
    struct GiveBack {
        BlockWorkspaces* owner;
        void operator()(BlockWorkspace* workspace) const { owner->give_back(workspace); }
    };
    using Loan = std::unique_ptr<BlockWorkspace, GiveBack>;

    /// The import of a large file needs far more than this share anyway, and should keep all its threads.
    explicit BlockWorkspaces(std::uint64_t file_size) : budget_(std::max(2 * kMaxPbfBlockBytes, file_size / 16)) {}

    /// Waits until there is room for the blob, and swaps it into a workspace.
    Loan borrow_for(std::string& blob) {
        const std::size_t size = pbf::larger_size_of(blob);
        std::unique_lock lock(mutex_);
        largest_block_ = std::max(largest_block_, size);
        const std::size_t most = budget_ / largest_block_;
        returned_.wait(lock, [&] { return lent_ < most; });
        if (idle_.empty()) idle_.push_back(std::make_unique<BlockWorkspace>());
        idle_.resize(std::min(idle_.size(), most - lent_));
        idle_.reserve(idle_.size() + lent_);  // Giving back must not throw.
        Loan loan(idle_.back().release(), {this});
        idle_.pop_back();
        ++lent_;
        loan->blob.swap(blob);
        return loan;
    }

  private:
    void give_back(BlockWorkspace* workspace) {
        const std::scoped_lock lock(mutex_);
        assert(idle_.size() < idle_.capacity());
        idle_.emplace_back(workspace);
        --lent_;
        returned_.notify_one();
    }

    std::uint64_t budget_;
    std::size_t largest_block_ = 1;
    std::size_t lent_ = 0;
    std::vector<std::unique_ptr<BlockWorkspace>> idle_;
    std::mutex mutex_;
    std::condition_variable returned_;
};

class PbfPass {
  public:
    PbfPass(const Pass& pass, FileNotes& notes)
        : pass_(pass),
          notes_(notes),
          file_(pass.file),
          workspaces_(std::filesystem::file_size(pass.file)),
          workers_(std::max(pass.threads, 1U)) {}

    void run() {
        const Selection& selection = pass_.selection;
        const bool opens_all = selection.needs(kNodes) || selection.opens_every_block;
        const bool is_first_pass = notes_.blocks.empty();
        const std::size_t joined_files = is_first_pass ? file_.list_blocks(notes_, pass_) : 0;
        if (!opens_all && !selection.needs(kWays) && !selection.needs(kRelations)) return;
        if (!opens_all && joined_files == 1 && file_.has_random_access()) guess_where_nodes_end();

        std::vector<PbfBlock*> needed;
        for (PbfBlock& block : notes_.blocks) {
            if (block.summary ? block.summary->may_have(selection) : opens_all || !block.seems_to_hold_nodes) {
                needed.push_back(&block);
            }
        }
        try {
            decode_in_parallel(needed);
        } catch (const UnexpectedOrder&) {
            for (PbfBlock& block : notes_.blocks) block.seems_to_hold_nodes = false;
            note_newest_object();
            throw;
        }
        note_newest_object();
        notes_.way_ids_ascend = do_way_ids_ascend();
    }

  private:
    struct Worker {
        /// From load() to decode().
        BlockWorkspaces::Loan workspace;
        Timestamp newest_object = 0;
    };

    /// For one worker at a time.
    void load(const PbfBlock& block, Worker& worker) {
        file_.read(block.offset, block.size, next_blob_);
        worker.workspace = workspaces_.borrow_for(next_blob_);
    }

    /// A binary search, as if the file were sorted. Most are, also of those whose header doesn't say so.
    void guess_where_nodes_end() {
        std::size_t begin = 0;
        for (std::size_t end = notes_.blocks.size(); begin < end;) {
            const std::size_t middle = begin + (end - begin) / 2;
            PbfBlock& block = notes_.blocks[middle];
            load(block, workers_.front());
            if (decode(block, {}, workers_.front()).has_only_nodes()) {
                begin = middle + 1;
            } else {
                end = middle;
            }
        }
        for (PbfBlock& block : std::span(notes_.blocks).first(begin)) block.seems_to_hold_nodes = !block.summary;
    }

    void decode_in_parallel(const std::vector<PbfBlock*>& blocks) {
        const auto take = [&](std::size_t item, unsigned worker) { load(*blocks[item], workers_[worker]); };
        for_each_item(blocks.size(), pass_.threads, take, [&](std::size_t item, unsigned worker) {
            PbfBlock& block = *blocks[item];
            const BlockSummary& summary = decode(block, pass_.selection, workers_[worker]);
            if (block.seems_to_hold_nodes && !summary.has_only_nodes()) throw UnexpectedOrder();
            if (worker == 0) pass_.on_progress(static_cast<double>(item + 1) / static_cast<double>(blocks.size()));
        });
    }

    const BlockSummary& decode(PbfBlock& block, const Selection& selection, Worker& worker) const {
        const pbf::Survey survey = block.summary             ? pbf::Survey::kNothing
                                   : notes_.header.timestamp ? pbf::Survey::kIds
                                                             : pbf::Survey::kIdsAndTimestamps;
        // Given back also on an error, since another thread may be waiting for it.
        const BlockWorkspaces::Loan workspace = std::move(worker.workspace);
        auto& [blob, unpacker, decoder] = *workspace;
        decoder.decode(unpacker.unpack(blob), selection, survey, pass_.on_batch);
        worker.newest_object = std::max(worker.newest_object, decoder.newest_object());
        return block.summary ? *block.summary : block.summary.emplace(decoder.summary());
    }

    void note_newest_object() {
        for (const Worker& worker : workers_)
            notes_.newest_object = std::max(notes_.newest_object, worker.newest_object);
    }

    [[nodiscard]] bool do_way_ids_ascend() const {
        IdRange before;
        for (const PbfBlock& block : notes_.blocks) {
            if (!block.summary || block.summary->ids[kWays].empty()) continue;
            const IdRange ids = block.summary->ids[kWays];
            if (!block.summary->way_ids_ascend || (!before.empty() && ids.first <= before.last)) return false;
            before = ids;
        }
        return true;
    }

    const Pass& pass_;
    FileNotes& notes_;
    pbf::BlockFile file_;
    std::string next_blob_;
    BlockWorkspaces workspaces_;
    std::vector<Worker> workers_;
};

}  // namespace

void read_pbf(const Pass& pass, FileNotes& notes) {
    try {
        PbfPass(pass, notes).run();
    } catch (const protozero::exception& error) {
        pbf::refuse_block(std::string("cannot be decoded (") + error.what() + ")");
    }
}

}  // namespace roadcut::osm
