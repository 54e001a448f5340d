#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "osm_import/read/pbf/block_summary.h"
#include "osm_import/read/pbf/format.h"

namespace roadcut::osm::pbf {

/// What is to be learnt of all objects in a block, whether they are selected or not.
enum class Survey : std::uint8_t { kNothing, kIds, kIdsAndTimestamps };

/// Decodes PrimitiveBlocks, one after another into the same memory. Of an object that is not selected it reads no more
/// than the id and the keys.
class BlockDecoder {
  public:
    /// Hands over one batch for each kind of which objects are selected. Throws InputError or protozero::exception.
    void decode(std::string_view block, const Selection& selection, Survey survey, const BatchHandler& on_batch);

    /// What the survey of the last block found.
    [[nodiscard]] const BlockSummary& summary() const { return summary_; }
    [[nodiscard]] Timestamp newest_object() const { return newest_object_; }

  private:
    void read_block_fields(std::string_view block);
    void decode_group(std::string_view group);
    void decode_dense_nodes(std::string_view dense);
    void read_dense_columns(std::string_view dense, bool with_values);
    void add_dense_nodes();
    void decode_object(ObjectKind kind, std::string_view message);
    void read_object_columns(ObjectKind kind, std::string_view message, Object& object);
    void read_info(std::string_view info, Object& object);
    void add_object(ObjectKind kind, const Object& object);
    void add_way_locations(const Object& way);

    bool is_listed(ObjectKind kind, OsmId id) { return selection_->all[kind] || cursors_[kind].seek(id); }
    [[nodiscard]] bool looks_at(ObjectKind kind) const {
        return survey_ != Survey::kNothing || selection_->needs(kind);
    }
    [[nodiscard]] StringIndex string_index(std::uint64_t number) const {
        if (number >= strings_.size()) refuse_block("names a string that it doesn't have");
        return static_cast<StringIndex>(number);
    }
    void note_timestamp(std::int64_t units) { newest_object_ = std::max(newest_object_, grid_.timestamp_at(units)); }
    void refuse_zero_bytes(const ObjectArrays& arrays) const;

    const Selection* selection_ = nullptr;
    Survey survey_ = Survey::kNothing;
    ByKind<IdCursor> cursors_;
    std::optional<KeyMatcher> way_keys_;

    Grid grid_;
    std::vector<std::string_view> strings_;
    std::vector<std::string_view> groups_;
    ByKind<ObjectArrays> arrays_;
    BlockSummary summary_;
    Timestamp newest_object_ = 0;

    /// Of the message at hand.
    Column ids_, longitudes_, latitudes_, keys_, values_, versions_, visibles_, roles_, types_;
    /// The selected ones among dense nodes, as positions in the columns and ids.
    std::vector<std::pair<std::size_t, OsmId>> selected_nodes_;
};

}  // namespace roadcut::osm::pbf
