#include "osm_import/import.h"

#include <fmt/format.h>

#include "osm_import/collect/read_road_map.h"
#include "osm_import/graph/attributes.h"
#include "osm_import/graph/components.h"
#include "osm_import/graph/forbidden_turns.h"

namespace roadcut::osm {
namespace {

[[noreturn]] void refuse_map(const ImportOptions& options, const std::string& problem) {
    std::string files;
    for (const std::filesystem::path& file : options.extracts) files += (files.empty() ? "" : ", ") + file.string();
    throw ImportError(files + ": " + problem);
}

std::string why_no_roads(const ImportAccount& account) {
    if (account.components.dropped > 0) return "every component is smaller than the minimum size; lower it";
    if (account.nodes_outside_clip > 0)
        return "all lie outside the clip region; check that it has longitude before latitude";
    if (account.absent_nodes.count > 0) return "their nodes are absent; export the ways together with their nodes";
    if (!account.ways_rejected.empty()) return "it rejects every way; try another profile";
    return "no way has a highway tag; check how the extract was filtered";
}

/// Returns the arcs of what is left.
Arcs drop_small_components(const RoadMap& map, SegmentGraph& graph, NodeId min_size, ComponentAccount& account) {
    Arcs arcs = arrange_arcs(map, graph);
    const StrongComponents components = find_strong_components(arcs.first_out, arcs.head);
    for (const NodeId size : components.sizes) {
        if (size < min_size) {
            ++account.dropped;
            account.dropped_nodes += size;
        } else {
            ++account.count;
            account.largest = std::max<std::uint64_t>(account.largest, size);
        }
    }
    if (account.dropped == 0) return arcs;

    arcs = {};
    std::vector<bool> kept;
    kept.reserve(components.component_of_node.size());
    for (const NodeId component : components.component_of_node) kept.push_back(components.sizes[component] >= min_size);
    keep_nodes(graph, kept);
    return arrange_arcs(map, graph);
}

}  // namespace

ImportResult import_roads(const Profile& profile, const ImportOptions& options) {
    if (options.extracts.empty()) throw ImportError("no extract is given");
    ImportResult result;
    RoadNetwork& network = result.network;
    ImportAccount& account = result.account;
    const Monitor monitor(options);

    RoadMap map = read_road_map(profile, options, monitor.part(0, 0.75), account);
    if (profile.rules == Rules::kRoutingKit && account.absent_nodes.count > 0) {
        refuse_map(options,
                   fmt::format("roads name absent nodes ({} of them, such as {}). RoutingKit would put them at 0,0, so "
                               "its graph is wrong and the profile '{}' does not reproduce it; use the profile 'car', "
                               "or an extract with complete ways",
                               account.absent_nodes.count, account.absent_nodes.examples.front(), profile.name));
    }

    SegmentGraph graph = cut_into_segments(map);
    monitor.reached(0.8);
    Arcs arcs = drop_small_components(map, graph, options.min_component_size, account.components);
    if (arcs.head.empty())
        refuse_map(options, fmt::format("no roads for the profile '{}': {}", profile.name, why_no_roads(account)));
    monitor.reached(0.9);

    for (const auto& [from, to] : find_forbidden_turns(map, graph, arcs, account)) {
        network.forbidden_turn_from_arc.push_back(from);
        network.forbidden_turn_to_arc.push_back(to);
    }
    // This is where memory peaks, so each part of the map goes as soon as the network has what it needs of it.
    describe_nodes(map, graph, network);
    map.point_ids = IdIndex();
    weigh_arcs(map, graph, arcs, options.threads, network);
    if (options.shapes) network.shapes = trace_shapes(map, graph, arcs);
    map.positions = std::vector<Position>();
    network.osm_way_id = way_ids_of_arcs(map, graph, arcs);
    network.first_out = std::move(arcs.first_out);
    network.head = std::move(arcs.head);
    monitor.reached(1);
    return result;
}

}  // namespace roadcut::osm
