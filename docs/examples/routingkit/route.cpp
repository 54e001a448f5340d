// Loads a published build into RoutingKit's CCH and finds the fastest route between two places.
#include <routingkit/customizable_contraction_hierarchy.h>
#include <routingkit/geo_position_to_node.h>
#include <routingkit/inverse_vector.h>
#include <routingkit/vector_io.h>

#include <cstdint>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>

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

void route(const std::string& build, const std::string& from, const std::string& to) {
    // Follow the link `current` once, so that all files are of one build even if the next is published meanwhile.
    const std::filesystem::path folder = std::filesystem::canonical(build);
    const auto load = [&](const char* name) { return RoutingKit::load_vector<unsigned>(folder / name); };
    const auto tail = RoutingKit::invert_inverse_vector(load("first_out"));
    const auto travel_time = load("travel_time");
    const auto geo_distance = load("geo_distance");
    const RoutingKit::GeoPositionToNode index(RoutingKit::load_vector<float>(folder / "latitude"),
                                              RoutingKit::load_vector<float>(folder / "longitude"));

    // Once for each map:
    const RoutingKit::CustomizableContractionHierarchy cch(load("cch_perm"), tail, load("head"));
    // Again whenever the weights change:
    RoutingKit::CustomizableContractionHierarchyMetric metric(cch, travel_time);
    metric.customize();
    // For each route:
    RoutingKit::CustomizableContractionHierarchyQuery query(metric);
    const unsigned source = nearest_node(index, from);
    const unsigned target = nearest_node(index, to);
    query.reset().add_source(source).add_target(target).run();

    const unsigned milliseconds = query.get_distance();
    if (milliseconds == RoutingKit::inf_weight) throw std::runtime_error("no route leads from " + from + " to " + to);
    std::uint64_t metres = 0;
    for (const unsigned arc : query.get_arc_path()) metres += geo_distance[arc];
    std::cout << "from node " << source << " to node " << target << ": " << milliseconds << " ms, " << metres << " m\n";
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 4) {
        std::cerr << "usage: " << argv[0] << " BUILD_FOLDER LATITUDE,LONGITUDE LATITUDE,LONGITUDE\n";
        return 2;
    }
    try {
        route(argv[1], argv[2], argv[3]);
    } catch (const std::exception& error) {
        std::cerr << "error: " << error.what() << '\n';
        return 1;
    }
}
