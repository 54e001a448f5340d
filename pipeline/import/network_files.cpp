#include "pipeline/import/network_files.h"

#include <algorithm>
#include <cmath>

#include "pipeline/formats/graph/folder_vector.h"
#include "pipeline/formats/graph_file.h"
#include "separator/support/tasks.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

/// Calls `visit(name, values, is_there)` for every vector that a network may have.
template <typename Visit>
void for_each_vector(const osm::RoadNetwork& network, const Visit& visit) {
    visit("first_out", network.first_out, true);
    visit("head", network.head, true);
    visit("latitude", network.latitude, true);
    visit("longitude", network.longitude, true);
    visit("geo_distance", network.geo_distance, true);
    visit("travel_time", network.travel_time, true);
    visit("route_weight", network.route_weight, true);
    visit("arc_flags", network.arc_flags, true);
    visit("road_class", network.road_class, true);
    visit("osm_node_id", network.osm_node_id, true);
    visit("osm_way_id", network.osm_way_id, true);
    visit("forbidden_turn_from_arc", network.forbidden_turn_from_arc, true);
    visit("forbidden_turn_to_arc", network.forbidden_turn_to_arc, true);

    const bool has_shapes = !network.shapes.first_point.empty();
    visit("first_shape_point", network.shapes.first_point, has_shapes);
    visit("shape_latitude", network.shapes.latitude, has_shapes);
    visit("shape_longitude", network.shapes.longitude, has_shapes);

    visit("arrival_node", network.split.arrival_node, network.is_split());
    visit("plain_node", network.split.plain_node, network.is_split());
    visit("plain_arc", network.split.plain_arc, network.is_split());
    visit("plain_forbidden_turn_from_arc", network.split.forbidden_turn_from_arc, network.is_split());
    visit("plain_forbidden_turn_to_arc", network.split.forbidden_turn_to_arc, network.is_split());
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

/// Leaves the vector empty if the folder has no such file.
template <typename Value>
void read_if_there(const fs::path& file, std::uint64_t count, std::string_view counted, std::vector<Value>& values) {
    if (vector_exists(file)) values = read_one_for_each<Value>(file, count, counted);
}

/// Checks all that with_junctions_joined() relies on.
osm::SplitOrigins read_split_origins(const fs::path& folder, const osm::RoadNetwork& network) {
    osm::SplitOrigins split;
    split.arrival_node = read_arrival_nodes(folder, network.node_count());
    if (split.arrival_node.empty()) return split;
    split.plain_node = read_one_for_each<NodeId>(folder / "plain_node", network.node_count(), "nodes");
    split.plain_arc = read_one_for_each<ArcId>(folder / "plain_arc", network.arc_count(), "arcs");
    if (std::ranges::max(split.plain_node) >= split.arrival_node.size())
        refuse_vector(folder / "plain_node", "it names more nodes than arrival_node has");

    std::vector<NodeId> plain_tail;
    for (NodeId tail = 0; tail < network.node_count(); ++tail) {
        for (ArcId arc = network.first_out[tail]; arc < network.first_out[tail + 1]; ++arc) {
            const ArcId plain = split.plain_arc[arc];
            if (plain == osm::kLinkArc) continue;
            if (plain >= network.arc_count()) refuse_vector(folder / "plain_arc", "it names more arcs than there are");
            if (plain >= plain_tail.size()) plain_tail.resize(plain + 1, kNoNode);
            plain_tail[plain] = split.plain_node[tail];
        }
    }
    if (!std::ranges::is_sorted(plain_tail))
        refuse_vector(folder / "plain_arc", "it leaves out an arc, or doesn't number them by their tails");
    return split;
}

}  // namespace

std::vector<std::string_view> network_file_names() {
    std::vector<std::string_view> names;
    for_each_vector({},
                    [&](std::string_view name, const auto& /*values*/, bool /*is_there*/) { names.push_back(name); });
    return names;
}

std::vector<NetworkFile> network_files(const osm::RoadNetwork& network) {
    std::vector<NetworkFile> files;
    for_each_vector(network, [&](std::string_view name, const auto& values, bool is_there) {
        if (is_there) files.push_back({name, std::as_bytes(std::span(values))});
    });
    return files;
}

std::deque<OutputFile> write_uncommitted(const osm::RoadNetwork& network, const std::filesystem::path& folder) {
    std::deque<OutputFile> outputs;
    const std::vector<NetworkFile> files = network_files(network);
    for (const NetworkFile& file : files) outputs.emplace_back(folder / file.name);
    run_tasks(files.size(), [&](std::size_t i) {
        outputs[i].write_values(files[i].bytes);
        outputs[i].flush();
    });
    return outputs;
}

void write_network(const osm::RoadNetwork& network, const std::filesystem::path& folder) {
    // No file gets its name before all are written, so that a full disk leaves an earlier network as it was.
    for (OutputFile& output : write_uncommitted(network, folder)) output.commit();
    for_each_vector(network, [&](std::string_view name, const auto& /*values*/, bool is_there) {
        if (!is_there) std::filesystem::remove(folder / name);
    });
}

osm::RoadNetwork read_network(const fs::path& folder, OsmIds ids) {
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
    if (ids == OsmIds::kRead) {
        read_if_there(fixed / "osm_node_id", network.node_count(), "nodes", network.osm_node_id);
        read_if_there(fixed / "osm_way_id", network.arc_count(), "arcs", network.osm_way_id);
    }
    read_if_there(fixed / "route_weight", network.arc_count(), "arcs", network.route_weight);
    read_if_there(fixed / "arc_flags", network.arc_count(), "arcs", network.arc_flags);
    network.shapes = read_shapes(fixed, network.arc_count());
    network.split = read_split_origins(fixed, network);
    if (!network.is_split()) return network;

    network = osm::with_junctions_joined(std::move(network));
    DirectedInput plain;
    plain.first_out = network.first_out;
    plain.head = network.head;
    read_folder_turns(fixed, plain, "plain_");
    network.forbidden_turn_from_arc = std::move(plain.forbidden_turn_from_arc);
    network.forbidden_turn_to_arc = std::move(plain.forbidden_turn_to_arc);
    return network;
}

}  // namespace roadcut
