// Loads a published build into RoutingKit's CCH and finds the best legal route between two places.
#include <routingkit/customizable_contraction_hierarchy.h>
#include <routingkit/inverse_vector.h>
#include <routingkit/permutation.h>
#include <routingkit/vector_io.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

/// The nodes of the nearest junction: a barrier has one on each side. RoutingKit's GeoPositionToNode can miss the very
/// node that a place lies on, since rounding makes that distance NaN. For many places, put these into a k-d tree.
std::vector<unsigned> nearest_nodes(const std::vector<float>& latitude, const std::vector<float>& longitude,
                                    const std::string& place) {
    std::istringstream text(place);
    double place_latitude = 0;
    double place_longitude = 0;
    char comma = 0;
    if (!(text >> place_latitude >> comma >> place_longitude) || comma != ',' || !text.eof()) {
        throw std::runtime_error("'" + place + "' is no LATITUDE,LONGITUDE");
    }
    constexpr double kMetresPerDegree = 111195;
    const double narrowing = std::cos(place_latitude * M_PI / 180);
    double least_metres = 5000;
    std::vector<unsigned> nodes;
    for (unsigned node = 0; node < latitude.size(); ++node) {
        const double east = narrowing * std::remainder(longitude[node] - place_longitude, 360);
        const double metres = kMetresPerDegree * std::hypot(east, latitude[node] - place_latitude);
        if (metres < least_metres) nodes.clear();
        if (metres <= least_metres) nodes.push_back(node);
        least_metres = std::min(least_metres, metres);
    }
    if (nodes.empty()) throw std::runtime_error("no junction lies within 5 km of " + place);
    return nodes;
}

void route(const std::string& build, const std::string& from, const std::string& to, bool avoids_tolls_and_ferries) {
    // Follow the link `current` once, so that all files are of one build even if the next is published meanwhile.
    const std::filesystem::path folder = std::filesystem::canonical(build);
    const auto load = [&](const char* name) { return RoutingKit::load_vector<unsigned>(folder / name); };
    const auto has = [&](const char* name) { return std::filesystem::exists(folder / name); };
    const auto order = load("cch_perm");
    const auto travel_time = load("travel_time");
    const auto geo_distance = load("geo_distance");
    auto weight = has("route_weight") ? load("route_weight") : travel_time;
    // Without split_junctions, a trip ends at the junction's only node, and forbidden turns are ignored.
    const auto arrival_node = has("arrival_node")
                                  ? load("arrival_node")
                                  : RoutingKit::identity_permutation(static_cast<unsigned>(order.size()));

    // Places are looked for among the junctions, and not their copies.
    auto latitude = RoutingKit::load_vector<float>(folder / "latitude");
    auto longitude = RoutingKit::load_vector<float>(folder / "longitude");
    latitude.resize(arrival_node.size());
    longitude.resize(arrival_node.size());
    const std::vector<unsigned> sources = nearest_nodes(latitude, longitude, from);
    const std::vector<unsigned> targets = nearest_nodes(latitude, longitude, to);

    // Once for each map. Leave filter_always_inf_arcs off if you want a perfect customization.
    const RoutingKit::CustomizableContractionHierarchy cch(order, RoutingKit::invert_inverse_vector(load("first_out")),
                                                           load("head"));
    // Again whenever the weights change:
    RoutingKit::CustomizableContractionHierarchyMetric metric(cch, weight);
    metric.customize();
    if (avoids_tolls_and_ferries) {
        constexpr unsigned kTollOrFerry = 0b11;
        const auto flags = RoutingKit::load_vector<std::uint16_t>(folder / "arc_flags");
        for (std::size_t arc = 0; arc < weight.size(); ++arc) {
            if ((flags[arc] & kTollOrFerry) != 0) weight[arc] = RoutingKit::inf_weight;
        }
        metric.customize();
    }
    // For each route:
    RoutingKit::CustomizableContractionHierarchyQuery query(metric);
    for (const unsigned source : sources) query.add_source(source);
    for (const unsigned target : targets) query.add_target(arrival_node[target]);
    query.run();

    if (query.get_distance() == RoutingKit::inf_weight)
        throw std::runtime_error("no route leads from " + from + " to " + to);
    std::uint64_t milliseconds = 0;
    std::uint64_t metres = 0;
    for (const unsigned arc : query.get_arc_path()) {
        milliseconds += travel_time[arc];
        metres += geo_distance[arc];
    }
    const unsigned target =
        *std::find_if(targets.begin(), targets.end(),
                      [&, end = query.get_used_target()](unsigned node) { return arrival_node[node] == end; });
    std::cout << "from node " << query.get_used_source() << " to node " << target << ": " << milliseconds << " ms, "
              << metres << " m\n";
}

}  // namespace

int main(int argc, char** argv) {
    const bool avoids = argc == 5 && std::string(argv[4]) == "--avoid-tolls-and-ferries";
    if (argc != 4 && !avoids) {
        std::cerr << "usage: " << argv[0]
                  << " BUILD_FOLDER LATITUDE,LONGITUDE LATITUDE,LONGITUDE [--avoid-tolls-and-ferries]\n";
        return 2;
    }
    try {
        route(argv[1], argv[2], argv[3], avoids);
    } catch (const std::exception& error) {
        std::cerr << "error: " << error.what() << '\n';
        return 1;
    }
}
