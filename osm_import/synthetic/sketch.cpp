#include "osm_import/synthetic/sketch.h"

#include <sys/mman.h>

#include <cstdio>
#include <osmium/builder/osm_object_builder.hpp>
#include <osmium/io/pbf_output.hpp>

#include "osm_import/io/byte_stream.h"
#include "osm_import/io/text.h"

namespace roadcut::osm {
namespace {

void add_listed_tags(osmium::builder::Builder& object, std::string_view list) {
    osmium::builder::TagListBuilder tags(object);
    while (!list.empty()) {
        std::string_view value = take_item(list);
        const std::string_view key = take_item(value, '=');
        tags.add_tag(key.data(), key.size(), value.data(), value.size());
    }
}

/// Writes each item as an object, which `fill` completes.
template <typename Builder, typename Item, typename Fill>
void write_objects(osmium::io::Writer& writer, const std::vector<Item>& items, const Fill& fill) {
    osmium::memory::Buffer buffer(ByteStream::kChunkSize);
    OsmId id = 0;
    for (const Item& item : items) {
        {
            Builder builder(buffer);
            builder.set_id(++id);
            fill(builder, item);
        }
        writer(buffer.get<osmium::OSMObject>(buffer.commit()));
        buffer.clear();
    }
}

}  // namespace

std::string Sketch::to_pbf() const {
    // libosmium writes only to a named file, so it gets one that lives in memory.
    const int descriptor = memfd_create("map", MFD_CLOEXEC);
    const std::unique_ptr<FILE, int (*)(FILE*)> file(fdopen(descriptor, "r"), std::fclose);
    if (!file) throw std::system_error(errno, std::generic_category(), "cannot hold the map in memory");
    const std::string name = "/proc/self/fd/" + std::to_string(descriptor);

    osmium::io::Header header;
    header.set("generator", std::string(kSyntheticMapsWriter));
    header.set("sorting", "Type_then_ID");
    osmium::thread::Pool pool(1);
    osmium::io::Writer writer(osmium::io::File(name, "pbf,add_metadata=false"), header, osmium::io::overwrite::allow,
                              pool);
    write_objects<osmium::builder::NodeBuilder>(writer, nodes_, [](auto& node, Spot spot) {
        node.set_location(osmium::Location(spot.longitude(), spot.latitude()));
    });
    write_objects<osmium::builder::WayBuilder>(writer, ways_, [](auto& builder, const Way& way) {
        add_listed_tags(builder, way.tags);
        osmium::builder::WayNodeListBuilder nodes(builder);
        for (const OsmId node : way.nodes) nodes.add_node_ref(node);
    });
    write_objects<osmium::builder::RelationBuilder>(
        writer, banned_turns_, [](auto& relation, const BannedLeftTurn& turn) {
            add_listed_tags(relation, "type=restriction;restriction=no_left_turn");
            osmium::builder::RelationMemberListBuilder members(relation);
            members.add_member(osmium::item_type::way, turn.from_way, "from");
            members.add_member(osmium::item_type::node, turn.via_node, "via");
            members.add_member(osmium::item_type::way, turn.to_way, "to");
        });
    writer.close();
    return ByteStream(name).read(osmium::file_size(descriptor));
}

}  // namespace roadcut::osm
