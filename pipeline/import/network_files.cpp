#include "pipeline/import/network_files.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "osm_import/io/output_file.h"
#include "pipeline/formats/graph/folder_vector.h"
#include "pipeline/formats/graph_file.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

template <typename Value>
NetworkFile file_of(std::string_view name, const std::vector<Value>& values) {
    return {name, std::as_bytes(std::span(values))};
}

std::vector<NetworkFile> shape_files(const osm::RoadShapes& shapes) {
    return {file_of("first_shape_point", shapes.first_point), file_of("shape_latitude", shapes.latitude),
            file_of("shape_longitude", shapes.longitude)};
}

std::vector<float> read_degrees(const fs::path& file, std::uint64_t count, std::string_view counted, float most) {
    std::vector<float> degrees = read_one_for_each<float>(file, count, counted);
    if (!std::ranges::all_of(degrees, [&](float value) { return std::abs(value) <= most; }))
        refuse_vector(file, "not all of its values are degrees on the earth");
    return degrees;
}

osm::RoadShapes read_shapes(const fs::path& folder, std::uint64_t arcs) {
    osm::RoadShapes shapes;
    const fs::path file = folder / "first_shape_point";
    if (!vector_exists(file)) return shapes;
    shapes.first_point = read_one_for_each<std::uint32_t>(file, arcs + 1, "bounds of arcs");
    if (!std::ranges::is_sorted(shapes.first_point)) refuse_vector(file, "its values don't ascend");
    shapes.latitude = read_degrees(folder / "shape_latitude", shapes.first_point.back(), "points", 90);
    shapes.longitude = read_degrees(folder / "shape_longitude", shapes.first_point.back(), "points", 180);
    return shapes;
}

std::vector<osm::OsmId> read_osm_ids(const fs::path& file, std::uint64_t count, std::string_view counted) {
    return vector_exists(file) ? read_one_for_each<osm::OsmId>(file, count, counted) : std::vector<osm::OsmId>();
}

}  // namespace

std::vector<NetworkFile> network_files(const osm::RoadNetwork& network) {
    std::vector<NetworkFile> files{file_of("first_out", network.first_out),
                                   file_of("head", network.head),
                                   file_of("latitude", network.latitude),
                                   file_of("longitude", network.longitude),
                                   file_of("geo_distance", network.geo_distance),
                                   file_of("travel_time", network.travel_time),
                                   file_of("osm_node_id", network.osm_node_id),
                                   file_of("osm_way_id", network.osm_way_id),
                                   file_of("forbidden_turn_from_arc", network.forbidden_turn_from_arc),
                                   file_of("forbidden_turn_to_arc", network.forbidden_turn_to_arc)};
    if (!network.shapes.first_point.empty()) std::ranges::copy(shape_files(network.shapes), std::back_inserter(files));
    return files;
}

void write_network(const osm::RoadNetwork& network, const std::filesystem::path& folder) {
    // No file gets its name before all are written, so that a full disk leaves an earlier network as it was.
    std::deque<OutputFile> outputs;
    for (const NetworkFile& file : network_files(network)) {
        OutputFile& output = outputs.emplace_back(folder / file.name);
        output.write_values(file.bytes);
        output.flush();
    }
    for (OutputFile& output : outputs) output.commit();
    if (!network.shapes.first_point.empty()) return;
    for (const NetworkFile& stale : shape_files(network.shapes)) std::filesystem::remove(folder / stale.name);
}

osm::RoadNetwork read_network(const fs::path& folder) {
    if (!fs::is_directory(folder)) {
        throw RunError(folder.string() + (fs::exists(folder) ? ": this is a file" : ": there is no such folder") +
                       "; name a folder that 'roadcut import' or 'roadcut build' wrote");
    }
    // A build may be published while we read, so the link `current` is followed only once.
    const fs::path fixed = fs::is_symlink((folder / "").parent_path()) ? fs::canonical(folder) : folder;
    DirectedInput arcs = read_directed_graph(fixed, {.turns = true, .weights = true});
    for (const char* name : {"latitude", "longitude", "travel_time", "geo_distance"}) {
        if (!vector_exists(fixed / name)) {
            throw RunError(folder.string() + ": the folder has no " + name +
                           ", which a route needs; 'roadcut import' writes it");
        }
    }

    osm::RoadNetwork network;
    network.first_out = std::move(arcs.first_out);
    network.head = std::move(arcs.head);
    network.travel_time = std::move(arcs.weight);
    network.forbidden_turn_from_arc = std::move(arcs.forbidden_turn_from_arc);
    network.forbidden_turn_to_arc = std::move(arcs.forbidden_turn_to_arc);
    network.latitude = read_degrees(fixed / "latitude", network.node_count(), "nodes", 90);
    network.longitude = read_degrees(fixed / "longitude", network.node_count(), "nodes", 180);
    network.geo_distance = read_one_for_each<std::uint32_t>(fixed / "geo_distance", network.arc_count(), "arcs");
    network.osm_node_id = read_osm_ids(fixed / "osm_node_id", network.node_count(), "nodes");
    network.osm_way_id = read_osm_ids(fixed / "osm_way_id", network.arc_count(), "arcs");
    network.shapes = read_shapes(fixed, network.arc_count());
    return network;
}

}  // namespace roadcut
