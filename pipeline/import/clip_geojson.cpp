#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <utility>
#include <vector>

#include "osm_import/io/text.h"
#include "pipeline/import/clip_files.h"
#include "pipeline/support/json.h"

namespace roadcut {
namespace {

/// Builds a document of the members that lead to polygons. The others, such as "properties", take no memory. The
/// library's own filter needs quadratic time for an array of objects.
class GeometryKeeper : public nlohmann::json::json_sax_t {
  public:
    explicit GeometryKeeper(nlohmann::json& document) : next_(&document) {}

    bool null() override { return keep(nullptr); }
    bool boolean(bool value) override { return keep(value); }
    bool number_integer(number_integer_t value) override { return keep(value); }
    bool number_unsigned(number_unsigned_t value) override { return keep(value); }
    bool number_float(number_float_t value, const string_t& /*text*/) override { return keep(value); }
    bool string(string_t& value) override { return keep(value); }
    bool binary(binary_t& /*value*/) override { return true; }

    bool start_object(std::size_t /*size*/) override { return open(nlohmann::json::value_t::object); }
    bool start_array(std::size_t /*size*/) override { return open(nlohmann::json::value_t::array); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        const bool is_read =
            open_.back() != nullptr && is_one_of(name, {"type", "coordinates", "geometry", "geometries", "features"});
        next_ = is_read ? &(*open_.back())[name] : nullptr;
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        throw std::invalid_argument(json_fault(error));
    }

  private:
    /// Where the next value goes; null if it is dropped.
    nlohmann::json* slot() {
        if (!open_.empty() && open_.back() != nullptr && open_.back()->is_array()) return &open_.back()->emplace_back();
        return std::exchange(next_, nullptr);
    }

    template <typename Value>
    bool keep(const Value& value) {
        if (nlohmann::json* target = slot()) *target = value;
        return true;
    }

    bool open(nlohmann::json::value_t type) {
        open_.push_back(slot());
        if (open_.back() != nullptr) *open_.back() = nlohmann::json(type);
        return true;
    }

    bool close() {
        open_.pop_back();
        return true;
    }

    std::vector<nlohmann::json*> open_;
    nlohmann::json* next_;
};

/// A value, and the way to it for messages, such as "features[2].geometry".
struct GeoJsonValue {
    const nlohmann::json& json;
    std::string place;

    [[noreturn]] void fail(std::string_view problem) const {
        throw std::invalid_argument(
            fmt::format("not valid GeoJSON at {}: {}", place.empty() ? "the top level" : place, problem));
    }

    [[nodiscard]] GeoJsonValue member(const char* key) const {
        if (!json.is_object()) fail(fmt::format("expected an object, found {}", json.type_name()));
        if (!json.contains(key)) fail(fmt::format("the key '{}' is missing", key));
        return {json.at(key), place.empty() ? key : place + '.' + key};
    }

    /// Null counts as an empty array.
    [[nodiscard]] std::size_t size() const {
        if (!json.is_array() && !json.is_null()) fail(fmt::format("expected an array, found {}", json.type_name()));
        return json.size();
    }

    [[nodiscard]] GeoJsonValue item(std::size_t index) const {
        return {json.at(index), fmt::format("{}[{}]", place, index)};
    }
};

osm::Ring geojson_ring(const GeoJsonValue& positions) {
    osm::Ring ring;
    for (std::size_t i = 0; i < positions.size(); ++i) {
        const nlohmann::json& position = positions.json[i];
        if (!position.is_array() || position.size() < 2 || !position[0].is_number() || !position[1].is_number()) {
            positions.item(i).fail("expected a position, [LONGITUDE, LATITUDE]; check the number of brackets");
        }
        ring.push_back({.latitude = position[1].get<double>(), .longitude = position[0].get<double>()});
    }
    if (!ring.empty()) check_clip_ring(ring, positions.place);
    return ring;
}

void add_geojson_polygon(const GeoJsonValue& rings, osm::ClipRegion& region) {
    osm::Polygon polygon;
    for (std::size_t i = 0; i < rings.size(); ++i) {
        osm::Ring ring = geojson_ring(rings.item(i));
        if (ring.empty()) continue;
        if (i == 0) {
            polygon.outline = std::move(ring);
        } else {
            if (polygon.outline.empty()) rings.item(0).fail("the outline is empty, but the polygon has holes");
            polygon.holes.push_back(std::move(ring));
        }
    }
    if (!polygon.outline.empty()) region.polygons.push_back(std::move(polygon));
}

void add_geojson_object(const GeoJsonValue& object, osm::ClipRegion& region) {
    if (object.json.is_null()) return;
    const GeoJsonValue type_value = object.member("type");
    if (!type_value.json.is_string()) type_value.fail("expected a name such as Feature or Polygon");
    const auto& type = type_value.json.get_ref<const std::string&>();
    if (type == "Polygon") {
        add_geojson_polygon(object.member("coordinates"), region);
    } else if (type == "MultiPolygon") {
        const GeoJsonValue polygons = object.member("coordinates");
        for (std::size_t i = 0; i < polygons.size(); ++i) add_geojson_polygon(polygons.item(i), region);
    } else if (type == "Feature") {
        add_geojson_object(object.member("geometry"), region);
    } else if (type == "FeatureCollection" || type == "GeometryCollection") {
        const GeoJsonValue parts = object.member(type == "FeatureCollection" ? "features" : "geometries");
        // Last first: manifests hold a checksum of the polygons in this order.
        for (std::size_t i = parts.size(); i-- > 0;) add_geojson_object(parts.item(i), region);
    } else if (!is_one_of(type, {"Point", "MultiPoint", "LineString", "MultiLineString"})) {
        type_value.fail("'" + type + "' is no type of GeoJSON; expected one such as Feature or Polygon");
    }
}

}  // namespace

osm::ClipRegion parse_geojson(std::string text) {
    // Only names hold other characters than ASCII, and converted shapefiles often keep them in an old code page.
    std::ranges::replace_if(
        text, [](char byte) { return static_cast<unsigned char>(byte) > 0x7f; }, '?');
    try {
        check_json(text);
    } catch (const std::invalid_argument& error) {
        throw std::invalid_argument(std::string("not valid GeoJSON: ") + error.what());
    }
    nlohmann::json document;
    GeometryKeeper keeper(document);
    nlohmann::json::sax_parse(text, &keeper, nlohmann::json::input_format_t::json, /*strict=*/true,
                              /*ignore_comments=*/true);
    osm::ClipRegion region;
    add_geojson_object({document, ""}, region);
    return region;
}

}  // namespace roadcut
