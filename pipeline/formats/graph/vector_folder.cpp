#include <fmt/core.h>

#include <algorithm>

#include "pipeline/formats/graph/folder_vector.h"
#include "pipeline/formats/graph/stored_graph.h"
#include "pipeline/support/numbers.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

void check_ids_below(const fs::path& file, const std::vector<std::uint32_t>& ids, std::uint64_t count,
                     std::string_view counted) {
    const auto wrong = std::find_if(ids.begin(), ids.end(), [&](std::uint32_t id) { return id >= count; });
    if (wrong == ids.end()) return;
    refuse_vector(file, fmt::format("entry {} is {}, but the graph has only {} {}", wrong - ids.begin(), *wrong,
                                    format_count(count), counted));
}

std::vector<ArcId> read_first_out(const fs::path& folder) {
    const fs::path file = folder / "first_out";
    if (!vector_exists(file)) {
        const bool is_published = vector_exists(folder / "current" / "first_out");
        throw RunError(fmt::format("{}: the folder has no first_out, so it is no graph; name {}", folder.string(),
                                   is_published ? (folder / "current").string()
                                                : "a folder of RoutingKit vectors, or a METIS, DIMACS or PACE file"));
    }
    if (fs::is_regular_file(file) && fs::file_size(file) / sizeof(ArcId) > kMostStoredNodes + 1) {
        refuse_vector(file, "it has more than 2^31 nodes");
    }
    std::vector<ArcId> first_out = read_folder_vector<ArcId>(file);
    if (first_out.empty() || first_out.front() != 0) refuse_vector(file, "it does not begin with 0");
    if (const auto fall = std::is_sorted_until(first_out.begin(), first_out.end()); fall != first_out.end()) {
        refuse_vector(file, fmt::format("entry {} is smaller than the one before", fall - first_out.begin()));
    }
    if (first_out.back() > kMostStoredArcs) refuse_vector(file, "it promises more than 2^31 arcs");
    return first_out;
}

}  // namespace

StoredGraph read_folder_arcs(const fs::path& folder) {
    StoredGraph graph;
    graph.first_out = read_first_out(folder);
    graph.head = read_one_for_each<NodeId>(folder / "head", graph.first_out.back(), "arcs in first_out");
    check_ids_below(folder / "head", graph.head, graph.node_count(), "nodes");
    return graph;
}

std::vector<NodeId> read_arrival_nodes(const fs::path& folder, NodeId node_count) {
    const fs::path file = folder / "arrival_node";
    if (!fs::is_directory(folder) || !vector_exists(file)) return {};
    std::vector<NodeId> arrivals = read_folder_vector<NodeId>(file, node_count);
    if (arrivals.empty() || arrivals.size() > node_count)
        refuse_vector(file, "it has no entries, or more than there are nodes");
    check_ids_below(file, arrivals, node_count, "nodes");
    return arrivals;
}

void read_folder_coordinates(const fs::path& folder, UndirectedInput& input) {
    input.arrival_node = read_arrival_nodes(folder, input.graph.node_count());
    if (!vector_exists(folder / "latitude") && !vector_exists(folder / "longitude")) return;
    input.latitude = read_one_for_each<float>(folder / "latitude", input.graph.node_count(), "nodes");
    input.longitude = read_one_for_each<float>(folder / "longitude", input.graph.node_count(), "nodes");
}

void read_folder_turns(const fs::path& folder, DirectedInput& input, const std::string& prefix) {
    const fs::path from_file = folder / (prefix + "forbidden_turn_from_arc");
    const fs::path to_file = folder / (prefix + "forbidden_turn_to_arc");
    if (prefix.empty() && !vector_exists(from_file) && !vector_exists(to_file)) return;
    const auto from = read_folder_vector<ArcId>(from_file);
    const auto to = read_one_for_each<ArcId>(to_file, from.size(), "in forbidden_turn_from_arc");
    check_ids_below(from_file, from, input.head.size(), "arcs");
    check_ids_below(to_file, to, input.head.size(), "arcs");

    std::vector<std::pair<ArcId, ArcId>> turns;
    turns.reserve(from.size());
    for (std::size_t i = 0; i < from.size(); ++i) {
        const NodeId via = input.head[from[i]];
        if (to[i] < input.first_out[via] || to[i] >= input.first_out[via + 1]) {
            refuse_vector(to_file,
                          fmt::format("entry {} is arc {}, which does not start where arc {} ends", i, to[i], from[i]));
        }
        turns.emplace_back(from[i], to[i]);
    }
    std::sort(turns.begin(), turns.end());
    for (const auto& [from_arc, to_arc] : turns) {
        input.forbidden_turn_from_arc.push_back(from_arc);
        input.forbidden_turn_to_arc.push_back(to_arc);
    }
}

void read_folder_weights(const fs::path& folder, const std::string& name, DirectedInput& input) {
    input.weight_name = name;
    for (const char* usual : {"travel_time", "geo_distance"}) {
        if (input.weight_name.empty() && vector_exists(folder / usual)) input.weight_name = usual;
    }
    if (input.weight_name.empty()) return;
    input.weight = read_one_for_each<FileWeight>(folder / input.weight_name, input.head.size(), "arcs");
    input.closed_weight = std::numeric_limits<std::int32_t>::max();
}

}  // namespace roadcut
