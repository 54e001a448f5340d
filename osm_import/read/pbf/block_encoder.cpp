#include <algorithm>
#include <protozero/pbf_writer.hpp>
#include <vector>

#include "osm_import/read/pbf/blob.h"
#include "osm_import/read/pbf/format.h"

namespace roadcut::osm::pbf {
namespace {

class BlockEncoder {
  public:
    explicit BlockEncoder(const ObjectBatch& batch) : batch_(batch), new_index_(batch.strings.size()) {}

    std::string encode() {
        std::string group;
        protozero::pbf_writer group_fields(group);
        if (batch_.kind == kNodes) {
            add_dense_nodes({group_fields, Group::kDenseNodes});
        } else {
            const FieldNumber number = batch_.kind == kWays ? Group::kWay : Group::kRelation;
            for (const Object& object : batch_.objects) add_way_or_relation({group_fields, number}, object);
        }

        std::string block;
        protozero::pbf_writer block_fields(block);
        protozero::pbf_writer table(block_fields, PrimitiveBlock::kStrings);
        for (const std::string_view text : used_strings_) table.add_bytes(Strings::kString, text.data(), text.size());
        table.commit();
        block_fields.add_message(PrimitiveBlock::kGroup, group);
        return block;
    }

  private:
    void add_dense_nodes(protozero::pbf_writer dense) {
        const std::span<const Object> nodes = batch_.objects;
        add_deltas(dense, DenseNodes::kIds, nodes, [](const Object& node) { return node.id; });
        protozero::pbf_writer info(dense, DenseNodes::kInfo);
        add_column(info, Info::kVersion, nodes, [](const Object& node) { return node.version; });
        if (std::ranges::any_of(nodes, &Object::deleted)) {
            add_column(info, Info::kVisible, nodes, [](const Object& node) { return node.deleted ? 0U : 1U; });
        }
        info.commit();
        add_deltas(dense, DenseNodes::kLatitudes, nodes, [](const Object& node) { return node.position.y; });
        add_deltas(dense, DenseNodes::kLongitudes, nodes, [](const Object& node) { return node.position.x; });

        std::vector<StringIndex> tags;
        for (const Object& node : nodes) {
            for (const IndexedTag tag : batch_.tags_of(node)) tags.insert(tags.end(), {used(tag.key), used(tag.value)});
            tags.push_back(0);
        }
        add_column(dense, DenseNodes::kTags, tags, std::identity());
    }

    void add_way_or_relation(protozero::pbf_writer fields, const Object& object) {
        fields.add_int64(Primitive::kId, object.id);
        add_column(fields, Primitive::kKeys, batch_.tags_of(object), [&](IndexedTag tag) { return used(tag.key); });
        add_column(fields, Primitive::kValues, batch_.tags_of(object), [&](IndexedTag tag) { return used(tag.value); });
        protozero::pbf_writer info(fields, Primitive::kInfo);
        info.add_uint32(Info::kVersion, object.version);
        if (object.deleted) info.add_bool(Info::kVisible, false);
        info.commit();
        if (batch_.kind == kWays) return add_deltas(fields, Way::kRefs, batch_.refs_of(object), std::identity());
        add_column(fields, Relation::kRoles, batch_.roles_of(object),
                   [&](IndexedRole role) { return used(role.name); });
        add_deltas(fields, Relation::kMembers, batch_.refs_of(object), std::identity());
        add_column(fields, Relation::kTypes, batch_.roles_of(object), [](IndexedRole role) { return role.kind; });
    }

    template <typename Items, typename Number>
    void add_column(protozero::pbf_writer& message, FieldNumber field, const Items& items, const Number& number_of) {
        if (items.empty()) return;
        packed_.resize(std::max(packed_.size(), items.size() * protozero::max_varint_length));
        char* end = packed_.data();
        for (const auto& item : items) end += protozero::add_varint_to_buffer(end, number_of(item));
        message.add_bytes(field, packed_.data(), static_cast<std::size_t>(end - packed_.data()));
    }

    template <typename Items, typename Number>
    void add_deltas(protozero::pbf_writer& message, FieldNumber field, const Items& items, const Number& number_of) {
        DeltaCoder deltas;
        add_column(message, field, items, [&](const auto& item) { return deltas.code(number_of(item)); });
    }

    /// The index of one of the batch's strings in the block's own table.
    StringIndex used(StringIndex index) {
        if (new_index_[index] == 0) {
            new_index_[index] = static_cast<StringIndex>(used_strings_.size());
            used_strings_.push_back(batch_.strings[index]);
        }
        return new_index_[index];
    }

    const ObjectBatch& batch_;
    std::vector<StringIndex> new_index_;
    std::vector<std::string_view> used_strings_{""};
    std::string packed_;
};

}  // namespace

std::string encode_block(const ObjectBatch& batch) { return BlockEncoder(batch).encode(); }

}  // namespace roadcut::osm::pbf
