// Loads a published build into RoutingKit's CCH and finds the best legal route between two places.
#include <routingkit/customizable_contraction_hierarchy.h>
#include <routingkit/geo_position_to_node.h>
#include <routingkit/inverse_vector.h>
#include <routingkit/permutation.h>
#include <routingkit/vector_io.h>

#include <cstdint>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

unsigned nearest_node(const RoutingKit::GeoPositionToNode& index, const std::string& place) {
    std::istringstream text(place);
    float latitude = 0;
    float longitude = 0;
    char comma = 0;
    if (!(text >> latitude >> comma >> longitude) || comma != ',' || !text.eof()) {
        throw std::runtime_error("'" + place + "' is no LATITUDE,LONGITUDE");
    }
    const unsigned node = index.find_nearest_neighbor_within_radius(latitude, longitude, 5000).id;
    if (node == RoutingKit::invalid_id) throw std::runtime_error("no junction lies within 5 km of " + place);
    return node;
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
    const RoutingKit::GeoPositionToNode index(latitude, longitude);
    const unsigned source = nearest_node(index, from);
    const unsigned target = nearest_node(index, to);

    // Once for each map:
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
    query.reset().add_source(source).add_target(arrival_node[target]).run();

    if (query.get_distance() == RoutingKit::inf_weight)
        throw std::runtime_error("no route leads from " + from + " to " + to);
    std::uint64_t milliseconds = 0;
    std::uint64_t metres = 0;
    for (const unsigned arc : query.get_arc_path()) {
        milliseconds += travel_time[arc];
        metres += geo_distance[arc];
    }
    std::cout << "from node " << source << " to node " << target << ": " << milliseconds << " ms, " << metres << " m\n";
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
