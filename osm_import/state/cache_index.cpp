#include <concepts>
#include <type_traits>

#include "osm_import/state/road_cache.h"
#include "osm_import/state/state_file.h"

namespace roadcut::osm {
namespace {

/// Lists the fields of each record once, for reading and for writing, so that the two cannot drift apart. `Stream` is
/// a StateReader, or else a StateWriter, which leaves the values as they are.
template <typename Stream>
class IndexFields {
  public:
    explicit IndexFields(Stream& stream) : stream_(stream) {}

    void pass(CacheIndex& index) {
        pass_all(index.extract_ids, index.notes, index.way_keys, index.covered_ids, index.blocks, index.data_size);
    }

  private:
    static constexpr bool kReads = std::is_same_v<Stream, StateReader>;

    void pass(FileNotes& notes) {
        pass_all(notes.header, notes.newest_object, notes.way_ids_ascend, notes.ways_lack_locations, notes.blocks);
    }
    void pass(MapHeader& header) { pass_all(header.timestamp, header.sequence_number, header.base_url); }
    void pass(PbfBlock& block) { pass_all(block.offset, block.size, block.summary); }
    void pass(BlockSummary& summary) { pass_all(summary.ids, summary.way_ids_ascend); }
    void pass(IdRange& range) { pass_all(range.first, range.last); }
    void pass(CachedBlock& block) { pass_all(block.extract, block.bytes, block.summary); }
    void pass(CachedBytes& bytes) { pass_all(bytes.offset, bytes.size, bytes.checksum); }

    template <typename... Fields>
    void pass_all(Fields&... fields) {
        (pass(fields), ...);
    }

    template <std::integral Number>
    void pass(Number& number) {
        if constexpr (kReads) {
            number = stream_.template number<Number>();
        } else {
            stream_.add_number(number);
        }
    }

    void pass(std::string& text) {
        if constexpr (kReads) {
            text = stream_.text();
        } else {
            stream_.add_text(text);
        }
    }

    template <typename Value>
    void pass(std::optional<Value>& value) {
        bool is_set = value.has_value();
        pass(is_set);
        if (is_set) pass(value ? *value : value.emplace());
    }

    template <typename Value>
    void pass(std::vector<Value>& values) {
        std::size_t size = values.size();
        pass(size);
        values.resize(size);
        for (Value& value : values) pass(value);
    }

    template <typename Value>
    void pass(ByKind<Value>& values) {
        for (Value& value : values) pass(value);
    }

    Stream& stream_;
};

}  // namespace

std::optional<CacheIndex> load_cache_index(const std::filesystem::path& file) {
    std::optional<StateReader> reader = StateReader::open(file);
    if (!reader) return std::nullopt;
    CacheIndex index;
    IndexFields(*reader).pass(index);
    return index;
}

void store_cache_index(CacheIndex index, const std::filesystem::path& file) {
    StateWriter writer;
    IndexFields(writer).pass(index);
    writer.commit(file);
}

}  // namespace roadcut::osm
