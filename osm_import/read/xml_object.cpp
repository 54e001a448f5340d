#include "osm_import/read/xml_object.h"

#include <osmium/builder/osm_object_builder.hpp>
#include <osmium/osm/types_from_string.hpp>
#include <stdexcept>

#include "osm_import/support/text.h"

namespace roadcut::osm {
namespace {

osmium::Location location_in(const XmlAttributes& attributes) {
    std::string longitude = attributes.find("lon");
    std::string latitude = attributes.find("lat");
    osmium::Location location;
    if (longitude.empty() && latitude.empty()) return location;
    // XML Schema allows a plus sign, libosmium doesn't.
    location.set_lon(longitude.c_str() + (longitude.starts_with('+') ? 1 : 0));
    location.set_lat(latitude.c_str() + (latitude.starts_with('+') ? 1 : 0));
    return location;
}

osmium::object_id_type id_in(const XmlAttributes& attributes, std::string_view name) {
    return osmium::string_to_object_id(attributes.at(name).c_str());
}

}  // namespace

std::string_view XmlAttributes::verbatim(std::string_view name) const {
    for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
        if (name == pair[0]) return pair[1];
    }
    return {};
}

std::string XmlAttributes::find(std::string_view name) const { return std::string(trimmed(verbatim(name))); }

std::string XmlAttributes::at(std::string_view name) const {
    std::string value = find(name);
    if (value.empty()) throw std::runtime_error("<" + std::string(element_) + "> has no " + std::string(name));
    return value;
}

osmium::Timestamp timestamp_or_none(const std::string& text) {
    try {
        return text.empty() ? osmium::Timestamp() : osmium::Timestamp(text);
    } catch (const std::invalid_argument&) {
        return {};
    }
}

void XmlObject::start(const XmlAttributes& attributes) {
    type_ = osmium::char_to_item_type(attributes.element().front());
    id_ = id_in(attributes, "id");
    const std::string version = attributes.find("version");
    version_ = version.empty() ? 0 : osmium::string_to_object_version(version.c_str());
    const std::string action = attributes.find("action");
    // An editor keeps the version that it downloaded, but what it changed is newer than that.
    if (action == "modify" || action == "delete") ++version_;
    visible_ = action != "delete" && lower_case(attributes.find("visible")) != "false";
    timestamp_ = timestamp_or_none(attributes.find("timestamp"));
    location_ = location_in(attributes);
    tags_.clear();
    nodes_.clear();
    members_.clear();
}

void XmlObject::add_child(const XmlAttributes& attributes) {
    // What is longer than OSM allows is nothing that a profile reads.
    const auto text = [&](std::string_view name) {
        return std::string(attributes.verbatim(name).substr(0, osmium::max_osm_string_length));
    };
    const std::string_view child = attributes.element();
    if (child == "tag") {
        tags_.emplace_back(text("k"), text("v"));
    } else if (child == "nd" && type_ == osmium::item_type::way) {
        nodes_.emplace_back(id_in(attributes, "ref"), location_in(attributes));
    } else if (child == "member" && type_ == osmium::item_type::relation) {
        const std::string type = attributes.at("type");
        if (!is_one_of(type, {"node", "way", "relation", "n", "w", "r"})) {
            throw std::runtime_error("<member> has the unknown type '" + type + "'");
        }
        members_.push_back({osmium::char_to_item_type(type.front()), id_in(attributes, "ref"), text("role")});
    } else if (!is_one_of(child, {"bounds", "bbox", "center"})) {
        throw std::runtime_error("<" + std::string(child) + "> is not allowed in <" + item_type_to_name(type_) + ">");
    }
}

template <typename Builder>
void XmlObject::build_common_parts(Builder& builder) {
    builder.set_id(id_).set_version(version_).set_visible(visible_).set_timestamp(timestamp_);
    osmium::builder::TagListBuilder tags(builder);
    for (const auto& [key, value] : tags_) tags.add_tag(key, value);
}

const osmium::OSMObject& XmlObject::finish() {
    buffer_.clear();
    if (type_ == osmium::item_type::node) {
        osmium::builder::NodeBuilder node(buffer_);
        node.set_location(location_);
        build_common_parts(node);
    } else if (type_ == osmium::item_type::way) {
        osmium::builder::WayBuilder way(buffer_);
        build_common_parts(way);
        osmium::builder::WayNodeListBuilder nodes(way);
        for (const osmium::NodeRef& node : nodes_) nodes.add_node_ref(node);
    } else {
        osmium::builder::RelationBuilder relation(buffer_);
        build_common_parts(relation);
        osmium::builder::RelationMemberListBuilder members(relation);
        for (const Member& member : members_) members.add_member(member.type, member.id, member.role);
    }
    return buffer_.get<osmium::OSMObject>(buffer_.commit());
}

}  // namespace roadcut::osm
