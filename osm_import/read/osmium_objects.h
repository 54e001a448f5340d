#pragma once

#include <osmium/osm/node.hpp>
#include <osmium/osm/relation.hpp>
#include <osmium/osm/way.hpp>
#include <string>
#include <string_view>

#include "osm_import/read/object_sink.h"

// For the two formats that libosmium parses.
namespace roadcut::osm {

inline ObjectKind kind_of(osmium::item_type type) {
    return static_cast<ObjectKind>(osmium::item_type_to_nwr_index(type));
}

inline Position position_of(osmium::Location location) { return position_on_earth(location.x(), location.y()); }

inline void add_osmium_tags(const osmium::OSMObject& object, ObjectSink& sink) {
    // libosmium's own iterator runs past the end if a damaged file has a zero byte within a key or value.
    const osmium::TagList& list = object.tags();
    std::string_view texts(reinterpret_cast<const char*>(list.data()), list.byte_size());
    texts.remove_prefix(sizeof(osmium::TagList));
    const auto take_text = [&] {
        if (texts.empty()) throw DamagedFile("a tag of object " + std::to_string(object.id()) + " has a zero byte");
        const std::string_view text = texts.data();
        texts.remove_prefix(text.size() + 1);
        return text;
    };
    while (!texts.empty()) {
        const std::string_view key = take_text();
        sink.add_tag(key, take_text());
    }
}

inline void add_osmium_object(const osmium::OSMObject& object, Timestamp timestamp, ObjectSink& sink) {
    const ObjectKind kind = kind_of(object.type());
    Object head{.id = object.id(), .version = plausible_version(object.version()), .deleted = !object.visible()};
    if (kind == kNodes) head.position = position_of(static_cast<const osmium::Node&>(object).location());
    sink.open(kind, head, timestamp);
    add_osmium_tags(object, sink);
    if (kind == kWays) {
        for (const osmium::NodeRef& node : static_cast<const osmium::Way&>(object).nodes()) {
            sink.add_way_node(node.ref(), head.deleted ? kNoPosition : position_of(node.location()));
        }
    } else if (kind == kRelations) {
        for (const osmium::RelationMember& member : static_cast<const osmium::Relation&>(object).members()) {
            sink.add_member(kind_of(member.type()), member.ref(), member.role());
        }
    }
    sink.close();
}

}  // namespace roadcut::osm
