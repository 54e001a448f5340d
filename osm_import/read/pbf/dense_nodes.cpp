// The part of BlockDecoder for nodes that are stored column by column, as nearly all are.

#include "osm_import/read/pbf/block_decoder.h"
#include "osm_import/read/pbf/format.h"

namespace roadcut::osm::pbf {

void BlockDecoder::decode_dense_nodes(std::string_view dense) {
    selected_nodes_.clear();
    std::size_t count = 0;
    DeltaSum ids;
    IdRange range = summary_.ids[kNodes];
    IdCursor cursor = cursors_[kNodes];
    const bool takes_all = selection_->all[kNodes];
    for (protozero::pbf_reader field = fields_of(dense); field.next(DenseNodes::kIds);) {
        for_each_number_in(field, [&](std::uint64_t delta) {
            const OsmId id = ids.add(delta);
            range.add(id);
            if (takes_all || cursor.seek(id)) selected_nodes_.emplace_back(count, id);
            ++count;
        });
    }
    summary_.ids[kNodes] = range;
    read_dense_columns(dense, !selected_nodes_.empty());
    if (selected_nodes_.empty()) return;
    const auto is_whole_or_absent = [&](const Column& column) { return column.empty() || column.size() == count; };
    require_equal_lengths(longitudes_.size() == count && latitudes_.size() == count && is_whole_or_absent(versions_) &&
                          is_whole_or_absent(visibles_));
    add_dense_nodes();
}

void BlockDecoder::read_dense_columns(std::string_view dense, bool with_values) {
    for (Column* column : {&longitudes_, &latitudes_, &keys_, &versions_, &visibles_}) column->clear();
    DeltaSum timestamps;
    const auto read_dense_info = [&](std::string_view info) {
        for (protozero::pbf_reader field = fields_of(info); field.next();) {
            if (field.tag() == Info::kTimestamp && survey_ == Survey::kIdsAndTimestamps) {
                for_each_number_in(field, [&](std::uint64_t delta) { note_timestamp(timestamps.add(delta)); });
            } else if (with_values && (field.tag() == Info::kVersion || field.tag() == Info::kVisible)) {
                append_numbers(field, field.tag() == Info::kVersion ? versions_ : visibles_);
            } else {
                field.skip();
            }
        }
    };
    for (protozero::pbf_reader field = fields_of(dense); field.next();) {
        Column* const column = field.tag() == DenseNodes::kLongitudes  ? &longitudes_
                               : field.tag() == DenseNodes::kLatitudes ? &latitudes_
                               : field.tag() == DenseNodes::kTags      ? &keys_
                                                                       : nullptr;
        if (field.tag() == DenseNodes::kInfo) {
            read_dense_info(bytes_in(field));
        } else if (with_values && column != nullptr) {
            append_numbers(field, *column);
        } else {
            field.skip();
        }
    }
}

void BlockDecoder::add_dense_nodes() {
    ObjectArrays& nodes = arrays_[kNodes];
    DeltaSum longitudes;
    DeltaSum latitudes;
    auto selected = selected_nodes_.begin();
    // keys_ has the keys and values of all nodes in turn, with a 0 after each node.
    std::size_t next = 0;
    for (std::size_t i = 0; selected != selected_nodes_.end(); ++i, ++next) {
        const std::int64_t longitude = longitudes.add(longitudes_[i]);
        const std::int64_t latitude = latitudes.add(latitudes_[i]);
        const bool is_selected = selected->first == i;
        const auto first_tag = static_cast<std::uint32_t>(nodes.tags.size());
        for (; next < keys_.size() && keys_[next] != 0; next += 2) {
            require_equal_lengths(next + 1 < keys_.size());
            if (is_selected) nodes.tags.push_back({string_index(keys_[next]), string_index(keys_[next + 1])});
        }
        if (!is_selected) continue;
        nodes.objects.push_back({.id = selected++->second,
                                 .version = versions_.empty() ? 0 : version_in(versions_[i]),
                                 .deleted = !visibles_.empty() && visibles_[i] == 0,
                                 .position = grid_.position_at(longitude, latitude),
                                 .first_tag = first_tag,
                                 .tag_count = static_cast<std::uint32_t>(nodes.tags.size()) - first_tag});
    }
}

}  // namespace roadcut::osm::pbf
