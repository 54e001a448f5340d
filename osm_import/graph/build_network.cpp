#include "osm_import/graph/build_network.h"

#include <algorithm>

#include "osm_import/common/parallel.h"
#include "osm_import/graph/components.h"
#include "osm_import/graph/hairpins.h"
#include "osm_import/graph/restrictions.h"
#include "osm_import/graph/split_junctions.h"

namespace roadcut::osm {
namespace {

/// Of several that are equally large, the one with the lowest node.
NodeId largest_component(const StrongComponents& components) {
    const auto size_of = [&](NodeId component) { return components.sizes[component]; };
    return components.sizes.empty() ? 0 : std::ranges::max(components.component_of_node, {}, size_of);
}

/// Returns whether each node stays; nothing if all do.
std::vector<bool> judge_components(const StrongComponents& components, const ImportOptions& options,
                                   ComponentAccount& account) {
    const NodeId largest = options.largest_component_only ? largest_component(components) : 0;
    const auto stays = [&](NodeId component) {
        return components.sizes[component] >= options.min_component_size &&
               (!options.largest_component_only || component == largest);
    };
    for (NodeId component = 0; component < components.sizes.size(); ++component) {
        const NodeId size = components.sizes[component];
        if (stays(component)) {
            ++account.count;
            account.largest = std::max<std::uint64_t>(account.largest, size);
        } else {
            ++account.dropped;
            account.dropped_nodes += size;
        }
    }
    std::vector<bool> kept;
    if (account.dropped == 0) return kept;
    kept.reserve(components.component_of_node.size());
    for (const NodeId component : components.component_of_node) kept.push_back(stays(component));
    return kept;
}

}  // namespace

// Memory peaks in here, so each part of the map goes as soon as the network has what it needs of it.
RoadNetwork build_network(RoadMap map, const Profile& profile, const ImportOptions& options, const Monitor& monitor,
                          ImportAccount& account) {
    const bool bans_hairpins = profile.rules == Rules::kOsm && profile.turn_restrictions && !profile.turns_anywhere &&
                               options.precedent == nullptr;
    const std::vector<Restriction> hairpins = bans_hairpins ? find_hairpins(map) : std::vector<Restriction>();
    SegmentGraph graph = cut_into_segments(map, options);
    map.states = std::vector<PointState>();
    monitor.reached(0.2);
    Arcs arcs = arrange_arcs(map, graph, options.threads);
    const bool drops_components = options.largest_component_only || options.min_component_size > 1;
    if (drops_components) {
        const std::vector<bool> kept =
            judge_components(find_strong_components(arcs.first_out, arcs.head), options, account.components);
        if (!kept.empty()) {
            arcs = {};
            keep_nodes(graph, kept);
            arcs = arrange_arcs(map, graph, options.threads);
        }
    }
    if (arcs.head.empty()) return {};
    monitor.reached(0.6);

    RoadNetwork network;
    const std::size_t arcs_of_roads = arcs.head.size();
    std::vector<Turn> forbidden = forbid_turns(find_restricted_paths(map, graph, arcs, profile.rules, account), arcs);
    account.hairpins = forbid_hairpins(hairpins, map, graph, arcs, forbidden);
    for (const auto& [from, to] : std::exchange(forbidden, {})) {
        network.forbidden_turn_from_arc.push_back(from);
        network.forbidden_turn_to_arc.push_back(to);
    }
    account.forbidden_turns = network.forbidden_turn_from_arc.size();
    account.arc_copies = arcs.head.size() - arcs_of_roads;
    if (options.shapes) network.shapes = trace_shapes(map, graph, arcs);
    map.positions = {};
    flag_segments(map, graph, options.threads);
    map.road_points.clear();
    release_freed_memory();

    network.osm_node_id = std::move(graph.osm_node_id);
    network.latitude = std::move(graph.latitude);
    network.longitude = std::move(graph.longitude);
    network.first_out = std::move(arcs.first_out);
    network.head = std::move(arcs.head);
    // The search for components cannot be shared out, so it gets one thread while the others go on.
    const unsigned other_threads = drops_components ? options.threads : std::max(options.threads, 2U) - 1;
    side_by_side(
        options.threads,
        [&] {
            describe_arcs(map, graph, arcs, other_threads, network);
            map = {};
            graph = {};
            add_route_weights(profile, network);
        },
        [&] {
            if (!drops_components)
                judge_components(find_strong_components(network.first_out, network.head), options, account.components);
        });
    if (!options.split_junctions) return network;

    std::vector<bool> is_arc_copy(network.arc_count());
    for (ArcId arc = 1; arc < network.arc_count(); ++arc) is_arc_copy[arc] = arcs.course[arc] == arcs.course[arc - 1];
    arcs = {};
    SplitAccount& split = account.split.emplace();
    const DodgingUTurns u_turns = profile.turns_anywhere ? DodgingUTurns()
                                                         : find_dodging_u_turns(network, is_arc_copy, options.threads,
                                                                                monitor.part(0.9, 1), split);
    return split_junctions(std::move(network), is_arc_copy, u_turns, split);
}

}  // namespace roadcut::osm
