#include "pipeline/report/report.h"

#include <nlohmann/json.hpp>
#include <string_view>

#include "pipeline/formats/quality_figures.h"
#include "pipeline/report/map_layers.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

constexpr std::string_view kPageHtml =
#include "embedded/pipeline/report/page/report.html.inc"
    ;
constexpr std::string_view kPageStyle =
#include "embedded/pipeline/report/page/report.css.inc"
    ;
constexpr std::string_view kPageScript =
#include "embedded/pipeline/report/page/map.js.inc"
#include "embedded/pipeline/report/page/map_view.js.inc"
#include "embedded/pipeline/report/page/report.js.inc"
    ;

/// A road takes 11 bytes of the page and a separator node 5, so that the map stays under 3.7 MB.
constexpr std::size_t kMaxRoadsOnMap = 250'000;

/// Base 64 of each point's x and y, little-endian.
std::string packed_points(std::span<const NodeId> nodes, std::span<const MapPoint> points) {
    constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    unsigned bits = 0;
    unsigned bit_count = 0;
    for (const NodeId v : nodes) {
        const unsigned x = points[v].x;
        const unsigned y = points[v].y;
        for (const unsigned byte : {x % 256, x / 256, y % 256, y / 256}) {
            bits = bits << 8U | byte;
            for (bit_count += 8; bit_count >= 6; bit_count -= 6) text += kDigits[bits >> (bit_count - 6) & 63U];
        }
    }
    // Browsers need no padding.
    if (bit_count > 0) text += kDigits[bits << (6 - bit_count) & 63U];
    return text;
}

Json page_demand_squares(const MapProjection& projection, const ReportDemand& demand) {
    const MapDemand coarse = map_demand(projection, demand.weight, demand.places);
    Json squares = Json::array();
    for (const auto& [column, row, level] : coarse.squares) squares.push_back({column, row, level});
    return {{"side", coarse.side}, {"fewest_places", kFewestPlacesInSquare}, {"squares", std::move(squares)}};
}

Json page_map(const ReportInput& input) {
    if (input.coordinates.latitude.empty()) return nullptr;
    MapCells dissection;
    MapProjection projection;
    MapRoads sketch;
    run_both([&] { dissection = map_cells(separator_tree(input.tree)); },
             [&] {
                 projection = project_to_map(input.coordinates);
                 sketch = map_roads(input.graph, projection.points, kMaxRoadsOnMap);
             });

    // A road from a separator into a cell belongs to that cell, which is the deeper one and so has the higher id.
    std::vector<std::vector<NodeId>> road_ends(dissection.cells.size());
    for (const auto& [from, to] : sketch.roads) {
        std::vector<NodeId>& ends = road_ends[std::max(dissection.cell_of_node[from], dissection.cell_of_node[to])];
        ends.insert(ends.end(), {from, to});
    }
    Json cells = Json::array();
    for (std::size_t id = 0; id < dissection.cells.size(); ++id) {
        const MapCell& cell = dissection.cells[id];
        cells.push_back({{"parent", cell.parent},
                         {"depth", cell.depth},
                         {"nodes", cell.node_count},
                         {"roads", packed_points(road_ends[id], projection.points)},
                         {"separator", packed_points(cell.separator, projection.points)}});
    }
    const auto [top_left, bottom_right] = home_box(projection.points);
    return {{"width", projection.extent.x},
            {"height", projection.extent.y},
            {"home", {top_left.x, top_left.y, bottom_right.x, bottom_right.y}},
            {"metres_per_unit", projection.metres_per_unit},
            {"square", sketch.square},
            {"demand", input.demand ? page_demand_squares(projection, *input.demand) : Json()},
            {"cells", std::move(cells)}};
}

Json page_figures(const std::vector<QualityFigure>& listed) {
    Json figures = Json::array();
    for (const QualityFigure& figure : listed) {
        figures.push_back({{"key", figure.key},
                           {"label", figure.label},
                           {"meaning", figure.meaning},
                           {"value", figure.value},
                           {"text", figure.text}});
    }
    return figures;
}

Json page_demand(const ReportDemand& demand) {
    return {
        {"description", demand.description},
        {"figures", page_figures(demand_figures(demand.trips))},
        {"previous_figures", demand.previous_trips ? page_figures(demand_figures(*demand.previous_trips)) : Json()}};
}

Json page_data(const ReportInput& input) {
    Json facts = Json::array();
    for (const BuildFact& fact : input.facts) facts.push_back({{"label", fact.label}, {"value", fact.value}});
    Json stages = Json::array();
    for (const StageTime& time : input.stage_times) stages.push_back({{"name", time.stage}, {"seconds", time.seconds}});
    return {
        {"region", input.region},
        {"profile", input.profile},
        {"nodes", input.graph.node_count()},
        {"edges", input.graph.arc_count() / 2},
        {"facts", std::move(facts)},
        {"figures", page_figures(quality_figures(input.quality))},
        {"previous_figures", input.previous_quality ? page_figures(quality_figures(*input.previous_quality)) : Json()},
        {"demand", input.demand ? page_demand(*input.demand) : Json()},
        {"account", input.import_account},
        {"stages", std::move(stages)},
        {"map", page_map(input)}};
}

/// JSON that can stand in a script element: without a '<', nothing in it can end the element or open a comment.
/// Bytes that are no UTF-8, as a path may have, become replacement characters.
std::string inert_json(const Json& data) {
    std::string text;
    for (const char c : data.dump(-1, ' ', true, Json::error_handler_t::replace)) {
        if (c == '<') {
            text += "\\u003c";
        } else {
            text += c;
        }
    }
    return text;
}

}  // namespace

std::string render_report(const ReportInput& input) {
    std::string page(kPageHtml);
    const auto fill = [&page](std::string_view slot, std::string_view content) {
        page.replace(page.find(slot), slot.size(), content);
    };
    fill("@STYLE@", kPageStyle);
    fill("@SCRIPT@", kPageScript);
    // Last, since the data may spell the name of a slot.
    fill("@DATA@", inert_json(page_data(input)));
    return page;
}

}  // namespace roadcut
