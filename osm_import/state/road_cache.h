#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "osm_import/import.h"
#include "osm_import/read/extract_files.h"
#include "osm_import/state/cache_index.h"
#include "osm_import/support/written_file.h"

namespace roadcut::osm {

/// The objects of the extracts that imports have asked for, with all their tags, in a form that is quick to read.
///
/// It knows nothing of profiles or rules, so it cannot go stale with them. What a pass asks for and it lacks, such as
/// the old nodes of a new road, it fetches from the few blocks of the extracts that may have it, and appends. Each
/// object is fetched once, so the extracts bound its size. Only commit() makes the additions count, in one step.
///
/// Every member may throw DamagedState; then discard() it, and start anew.
class RoadCache final : public ObjectStore {
  public:
    /// Starts empty unless the folder has a cache of these extracts with the ways of these keys. Gives the extracts
    /// the notes that it has of them.
    RoadCache(const StoredState& state, std::vector<std::string> way_keys, ExtractFiles& extracts, unsigned threads);

    /// The first pass selects the ways of the keys, and the last one opens every block.
    void read(const Selection& selection, const Monitor& monitor, const ExtractBatchHandler& on_batch) override;
    void commit();

    static void discard(const std::filesystem::path& folder);

  private:
    void fetch_roads(const Monitor& monitor);
    void fetch_by_id(const Selection& selection, const Monitor& monitor);
    [[nodiscard]] std::vector<OsmId> not_covered(ObjectKind kind, SortedIds ids) const;
    void cover(ObjectKind kind, SortedIds ids);

    void add_block(std::size_t extract, const ObjectBatch& batch);
    CachedBytes append(std::string_view bytes);
    void load(const CachedBytes& place, std::string& bytes) const;

    std::filesystem::path folder_;
    ExtractFiles& extracts_;
    unsigned threads_;
    CacheIndex index_;
    std::optional<WrittenFile> data_;
    bool has_roads_ = false;
    bool has_opened_every_block_ = false;
    /// Guards `index_` and `data_` while several threads add to them.
    std::mutex mutex_;
};

}  // namespace roadcut::osm
