#include "pipeline/diff/road_change.h"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "pipeline/route/geojson.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

constexpr auto kChangeKindNames = std::to_array<std::string_view>(
    {"went", "closed", "direction", "junctions", "ban_came", "slower", "faster", "ban_went", "opened", "came"});

Json change_json(const RoadChange& change) {
    const Json position = geojson_position(change.place);
    const std::string link = osm_link(change);
    Json json{{"kind", change_kind_name(change.kind)}, {"osm_way_id", change.way}};
    if (change.is_of_ban()) json["to_osm_way_id"] = change.to_way;
    if (change.node != 0) json["osm_node_id"] = change.node;
    if (change.is_of_time()) {
        json["seconds_before"] = rounded_seconds(change.seconds_before);
        json["seconds_after"] = rounded_seconds(change.seconds_after);
    }
    json.update(Json{{"metres", std::llround(change.metres)},
                     {"nodes_cut_off", change.nodes_cut_off},
                     {"probes", change.probes},
                     {"latitude", position[1]},
                     {"longitude", position[0]},
                     {"url", link.empty() ? Json() : Json(link)},
                     {"summary", change_summary(change)}});
    return json;
}

}  // namespace

std::string_view change_kind_name(ChangeKind kind) { return kChangeKindNames.at(static_cast<std::size_t>(kind)); }

std::string osm_link(const RoadChange& change) {
    return change.way > 0 ? fmt::format("https://www.openstreetmap.org/way/{}", change.way) : "";
}

std::string change_summary(const RoadChange& change) {
    std::string text = fmt::format("way {} {}", change.way, change.what);
    if (change.node != 0) text += fmt::format(" at node {}", change.node);
    if (change.nodes_cut_off > 0) {
        text += fmt::format(", which cuts off {} node{}", format_count(change.nodes_cut_off),
                            change.nodes_cut_off == 1 ? "" : "s");
    }
    if (!change.probes.empty()) text += fmt::format(", on the old route of '{}'", fmt::join(change.probes, "', '"));
    return text;
}

std::string change_text(const RoadChange& change) {
    const std::string link = osm_link(change);
    return fmt::format("{} (at {:.5f},{:.5f}){}{}", change_summary(change), change.place.latitude,
                       change.place.longitude, link.empty() ? "" : " ", link);
}

Json changes_json(std::span<const RoadChange> changes) {
    Json list = Json::array();
    for (const RoadChange& change : changes) list.push_back(change_json(change));
    return list;
}

Json changes_geojson(std::span<const RoadChange> changes) {
    Json features = Json::array();
    for (const RoadChange& change : changes) {
        features.push_back(
            {{"type", "Feature"}, {"properties", change_json(change)}, {"geometry", geojson_geometry(change.lines)}});
    }
    return {{"type", "FeatureCollection"}, {"features", std::move(features)}};
}

}  // namespace roadcut
