#pragma once

#include <osmium/memory/buffer.hpp>
#include <osmium/osm/node_ref.hpp>
#include <osmium/osm/object.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace roadcut::osm {

/// The attributes of an element, as expat gives them: names and values in turn, then a null pointer.
class XmlAttributes {
  public:
    XmlAttributes(std::string_view element, const char** pairs) : element_(element), pairs_(pairs) {}

    [[nodiscard]] std::string_view element() const { return element_; }
    /// Empty if there is none.
    [[nodiscard]] std::string_view verbatim(std::string_view name) const;
    /// The same, trimmed.
    [[nodiscard]] std::string find(std::string_view name) const;
    /// Throws if there is none.
    [[nodiscard]] std::string at(std::string_view name) const;

  private:
    std::string_view element_;
    const char** pairs_;
};

/// Gathers a node, way or relation from its element and that element's children, in whatever order they come.
class XmlObject {
  public:
    void start(const XmlAttributes& attributes);
    /// Throws for a child that has no place in this kind of object.
    void add_child(const XmlAttributes& attributes);
    /// Valid until the next call.
    const osmium::OSMObject& finish();

  private:
    struct Member {
        osmium::item_type type;
        osmium::object_id_type id;
        std::string role;
    };

    template <typename Builder>
    void build_common_parts(Builder& builder);

    osmium::item_type type_ = osmium::item_type::undefined;
    osmium::object_id_type id_ = 0;
    osmium::object_version_type version_ = 0;
    osmium::Timestamp timestamp_;
    bool visible_ = true;
    osmium::Location location_;
    std::vector<std::pair<std::string, std::string>> tags_;
    std::vector<osmium::NodeRef> nodes_;
    std::vector<Member> members_;
    osmium::memory::Buffer buffer_{std::size_t{1} << 16U};
};

/// An unset timestamp for text that is none: a map's date is only reported, so it is no reason to refuse the map.
osmium::Timestamp timestamp_or_none(const std::string& text);

}  // namespace roadcut::osm
