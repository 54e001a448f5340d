#include "osm_import/read/pbf/block_decoder.h"

#include <algorithm>
#include <string>

#include "osm_import/read/pbf/format.h"

namespace roadcut::osm::pbf {

void BlockDecoder::decode(std::string_view block, const Selection& selection, Survey survey,
                          const BatchHandler& on_batch) {
    selection_ = &selection;
    survey_ = survey;
    summary_ = {};
    newest_object_ = 0;
    for (const ObjectKind kind : kObjectKinds) {
        cursors_[kind] = IdCursor(selection.ids[kind]);
        arrays_[kind].clear();
    }
    read_block_fields(block);
    way_keys_ = KeyMatcher(selection.way_keys, strings_);
    for (const std::string_view group : groups_) decode_group(group);
    for (const ObjectKind kind : kObjectKinds) {
        if (arrays_[kind].objects.empty()) continue;
        refuse_zero_bytes(arrays_[kind]);
        on_batch(arrays_[kind].view(kind, strings_));
    }
}

void BlockDecoder::read_block_fields(std::string_view block) {
    grid_ = {};
    strings_.clear();
    groups_.clear();
    for (protozero::pbf_reader field = fields_of(block); field.next();) {
        const auto read = [&](std::int64_t& number) { number = static_cast<std::int64_t>(number_in(field)); };
        switch (field.tag()) {
            case PrimitiveBlock::kStrings:
                for (protozero::pbf_reader text = fields_of(bytes_in(field)); text.next(Strings::kString);) {
                    strings_.push_back(bytes_in(text));
                }
                break;
            case PrimitiveBlock::kGroup:
                groups_.push_back(bytes_in(field));
                break;
            case PrimitiveBlock::kGranularity:
                read(grid_.granularity);
                break;
            case PrimitiveBlock::kDateGranularity:
                read(grid_.date_granularity);
                break;
            case PrimitiveBlock::kLatitudeOffset:
                read(grid_.latitude_offset);
                break;
            case PrimitiveBlock::kLongitudeOffset:
                read(grid_.longitude_offset);
                break;
            default:
                field.skip();
        }
    }
    if (grid_.granularity <= 0) refuse_block("has a granularity that is not positive");
}

void BlockDecoder::decode_group(std::string_view group) {
    // Protobuf merges a message that comes in several parts, which is the same as joining their bytes.
    std::string_view dense;
    std::string joined;
    for (protozero::pbf_reader field = fields_of(group); field.next();) {
        if (field.tag() == Group::kDenseNodes && dense.empty()) {
            dense = bytes_in(field);
        } else if (field.tag() == Group::kDenseNodes) {
            if (joined.empty()) joined = dense;
            dense = joined.append(bytes_in(field));
        } else if (field.tag() == Group::kNode && looks_at(kNodes)) {
            decode_object(kNodes, bytes_in(field));
        } else if (field.tag() == Group::kWay && (looks_at(kWays) || looks_at(kNodes))) {
            decode_object(kWays, bytes_in(field));
        } else if (field.tag() == Group::kRelation && looks_at(kRelations)) {
            decode_object(kRelations, bytes_in(field));
        } else {
            field.skip();
        }
    }
    if (!dense.empty() && looks_at(kNodes)) decode_dense_nodes(dense);
}

void BlockDecoder::decode_object(ObjectKind kind, std::string_view message) {
    Object object;
    bool has_id = false;
    bool has_key = false;
    bool has_locations = false;
    const bool selects_by_key = kind == kWays && !selection_->way_keys.empty();
    for (protozero::pbf_reader field = fields_of(message); field.next();) {
        if (field.tag() == Primitive::kId) {
            const std::uint64_t number = number_in(field);
            object.id = kind == kNodes ? protozero::decode_zigzag64(number) : static_cast<OsmId>(number);
            has_id = true;
        } else if (field.tag() == Primitive::kKeys && selects_by_key) {
            for_each_number_in(field, [&](std::uint64_t key) { has_key |= way_keys_->matches(string_index(key)); });
        } else if (field.tag() == Primitive::kInfo && survey_ == Survey::kIdsAndTimestamps) {
            read_info(bytes_in(field), object);
        } else {
            has_locations |= kind == kWays && field.tag() == Way::kLatitudes;
            field.skip();
        }
    }
    if (!has_id) refuse_block("has an object without an id");
    IdRange& range = summary_.ids[kind];
    if (kind == kWays && !range.empty() && object.id <= range.last) summary_.way_ids_ascend = false;
    range.add(object.id);

    const bool is_selected = has_key || is_listed(kind, object.id);
    has_locations = has_locations && looks_at(kNodes);
    if (is_selected || has_locations) read_object_columns(kind, message, object);
    if (is_selected) add_object(kind, object);
    if (has_locations) add_way_locations(object);
}

void BlockDecoder::read_object_columns(ObjectKind kind, std::string_view message, Object& object) {
    for (Column* column : {&ids_, &longitudes_, &latitudes_, &keys_, &values_, &roles_, &types_}) column->clear();
    const auto column_for = [&](FieldNumber number) -> Column* {
        if (number == Primitive::kKeys) return &keys_;
        if (number == Primitive::kValues) return &values_;
        if (kind == kNodes)
            return number == Node::kLatitude ? &latitudes_ : number == Node::kLongitude ? &longitudes_ : nullptr;
        if (kind == kWays) {
            return number == Way::kRefs         ? &ids_
                   : number == Way::kLatitudes  ? &latitudes_
                   : number == Way::kLongitudes ? &longitudes_
                                                : nullptr;
        }
        return number == Relation::kMembers ? &ids_
               : number == Relation::kRoles ? &roles_
               : number == Relation::kTypes ? &types_
                                            : nullptr;
    };
    for (protozero::pbf_reader field = fields_of(message); field.next();) {
        if (Column* const column = column_for(field.tag())) {
            append_numbers(field, *column);
        } else if (field.tag() == Primitive::kInfo) {
            read_info(bytes_in(field), object);
        } else {
            field.skip();
        }
    }
    if (kind == kNodes && !longitudes_.empty() && !latitudes_.empty()) {
        object.position = grid_.position_at(protozero::decode_zigzag64(longitudes_.back()),
                                            protozero::decode_zigzag64(latitudes_.back()));
    }
}

void BlockDecoder::read_info(std::string_view info, Object& object) {
    for (protozero::pbf_reader field = fields_of(info); field.next();) {
        switch (field.tag()) {
            case Info::kVersion:
                object.version = version_in(number_in(field));
                break;
            case Info::kTimestamp:
                note_timestamp(static_cast<std::int64_t>(number_in(field)));
                break;
            case Info::kVisible:
                object.deleted = number_in(field) == 0;
                break;
            default:
                field.skip();
        }
    }
}

void BlockDecoder::add_object(ObjectKind kind, const Object& object) {
    ObjectArrays& arrays = arrays_[kind];
    arrays.open(object);
    require_equal_lengths(keys_.size() == values_.size());
    for (std::size_t i = 0; i < keys_.size(); ++i)
        arrays.tags.push_back({string_index(keys_[i]), string_index(values_[i])});
    DeltaSum ids;
    for (const std::uint64_t delta : ids_) arrays.refs.push_back(ids.add(delta));
    if (kind == kRelations) require_equal_lengths(roles_.size() == ids_.size() && types_.size() == ids_.size());
    for (std::size_t i = 0; i < roles_.size(); ++i) {
        if (types_[i] > kRelations) refuse_block("has a member of an unknown type");
        arrays.roles.push_back({static_cast<ObjectKind>(types_[i]), string_index(roles_[i])});
    }
    arrays.close();
}

void BlockDecoder::add_way_locations(const Object& way) {
    if (way.deleted || (longitudes_.empty() && latitudes_.empty())) return;
    require_equal_lengths(longitudes_.size() == ids_.size() && latitudes_.size() == ids_.size());
    DeltaSum ids;
    DeltaSum longitudes;
    DeltaSum latitudes;
    for (std::size_t i = 0; i < ids_.size(); ++i) {
        const Object node{.id = ids.add(ids_[i]),
                          .position = grid_.position_at(longitudes.add(longitudes_[i]), latitudes.add(latitudes_[i]))};
        summary_.ids[kNodes].add(node.id);
        if (node.position != kNoPosition && is_listed(kNodes, node.id)) arrays_[kNodes].open(node);
    }
}

void BlockDecoder::refuse_zero_bytes(const ObjectArrays& arrays) const {
    // OSM cannot hold a zero byte, and a block that is not packed has no checksum to show that it took a hit.
    const auto has_zero = [](std::string_view text) { return text.find('\0') != std::string_view::npos; };
    if (arrays.tags.size() > strings_.size() && std::ranges::none_of(strings_, has_zero)) return;
    for (const IndexedTag tag : arrays.tags) {
        if (has_zero(strings_[tag.key]) || has_zero(strings_[tag.value])) throw DamagedFile("a tag has a zero byte");
    }
}

}  // namespace roadcut::osm::pbf
