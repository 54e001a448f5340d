#include "pipeline/diff/network_diff.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <iterator>
#include <optional>
#include <set>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <variant>

#include "osm_import/common/ids.h"
#include "osm_import/graph/components.h"
#include "pipeline/diff/cut_off.h"
#include "pipeline/diff/find_changes.h"
#include "pipeline/route/nearest_road.h"
#include "pipeline/route/route.h"
#include "pipeline/support/numbers.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

double seconds_changed(const RoadChange& change) { return std::abs(change.seconds_after - change.seconds_before); }

/// Nodes are nudged every night. A time has changed by much if it did so by a step of the speed limit, as from 50 to
/// 40, and by some seconds; or else by a minute.
bool is_slight(const RoadChange& change) {
    constexpr double kLeastRatio = 1.2;
    constexpr double kLeastSeconds = 2;
    constexpr double kSecondsThatAlwaysCount = 60;
    if (!change.is_of_time() || seconds_changed(change) >= kSecondsThatAlwaysCount) return false;
    const auto [shorter, longer] = std::minmax(change.seconds_before, change.seconds_after);
    return longer < kLeastRatio * shorter || longer - shorter < kLeastSeconds;
}

/// Fills in its lines, its length and its place.
void locate(RoadChange& change, const osm::RoadNetwork& before, const osm::RoadNetwork& after) {
    const bool is_drawn_as_before =
        change.arcs_after.empty() || change.kind == ChangeKind::kClosed || change.kind == ChangeKind::kBanWent;
    const osm::RoadNetwork& network = is_drawn_as_before ? before : after;
    const std::vector<osm::ArcId>& arcs = is_drawn_as_before ? change.arcs_before : change.arcs_after;
    std::set<std::tuple<osm::NodeId, osm::NodeId, std::uint32_t>> drawn;
    for (const osm::ArcId arc : arcs) {
        const osm::NodeId tail = network.tail_of(arc);
        const osm::NodeId head = network.head[arc];
        if (!drawn.emplace(std::min(tail, head), std::max(tail, head), network.geo_distance[arc]).second) continue;
        trace_arc(network, tail, arc, change.lines.emplace_back());
        change.metres += network.geo_distance[arc];
    }
    change.place = part_of_line(change.lines[change.lines.size() / 2], 0.5, 1).front();
    if (change.node == 0) return;
    for (const osm::RoadNetwork* with_node : {&before, &after}) {
        if (osm::IdCursor node(with_node->osm_node_id); node.seek(change.node))
            change.place = place_of_node(*with_node, static_cast<osm::NodeId>(node.position()));
    }
}

/// Some arcs of a network. Any copy of an arc stands for it.
class ArcSet {
  public:
    ArcSet(const osm::RoadNetwork& network, std::span<const osm::ArcId> arcs) {
        for (osm::ArcId arc : arcs) {
            const osm::ArcId first = network.first_out[network.tail_of(arc)];
            arcs_.push_back(arc);
            while (arc > first && repeats_previous_arc(network, arc)) arcs_.push_back(--arc);
        }
        osm::sort_distinct(arcs_);
    }

    /// `arcs` are the change's in this network. A ban counts only if both of its arcs are here.
    [[nodiscard]] bool is_touched_by(const RoadChange& change, std::span<const osm::ArcId> arcs) const {
        const auto has = [&](osm::ArcId arc) { return std::ranges::binary_search(arcs_, arc); };
        return change.is_of_ban() ? std::ranges::all_of(arcs, has) : std::ranges::any_of(arcs, has);
    }

  private:
    std::vector<osm::ArcId> arcs_;
};

std::optional<Route> route_of_probe(const osm::RoadNetwork& network, const DiffProbe& probe) {
    auto found = find_route(network, probe.from, probe.to);
    if (Route* route = std::get_if<Route>(&found)) return std::move(*route);
    return std::nullopt;
}

/// The arcs that a place is moved onto. None if it is far from any road.
std::vector<osm::ArcId> arcs_at_place(const osm::RoadNetwork& network, Place place) {
    const RoadPoint point = nearest_road(network, place, kDefaultMaxMetresToRoad);
    std::vector<osm::ArcId> arcs;
    if (point.metres_away > kDefaultMaxMetresToRoad) return arcs;
    for (const ArcPoint& within : point.within_arcs) arcs.push_back(within.arc);
    for (osm::ArcId arc = 0; arc < network.arc_count() && !point.nodes.empty(); ++arc) {
        if (std::ranges::binary_search(point.nodes, network.head[arc])) arcs.push_back(arc);
    }
    for (const osm::NodeId node : point.nodes) {
        for (osm::ArcId arc = network.first_out[node]; arc < network.first_out[node + 1]; ++arc) arcs.push_back(arc);
    }
    return arcs;
}

/// Of two ends in different components, the one in the smaller lies on the island.
std::string describe_island(const osm::RoadNetwork& network, std::span<const osm::ArcId> at_start,
                            std::span<const osm::ArcId> at_end) {
    if (at_start.empty() || at_end.empty()) return "";
    const osm::StrongComponents components = osm::find_strong_components(network.first_out, network.head);
    const osm::ArcId start_arc = at_start.front();
    const osm::ArcId end_arc = at_end.front();
    const osm::NodeId start = components.component_of_node[network.head[start_arc]];
    const osm::NodeId end = components.component_of_node[network.head[end_arc]];
    if (start == end) return "";
    const bool is_start = components.sizes[start] < components.sizes[end];
    const osm::NodeId nodes = components.sizes[is_start ? start : end];
    return fmt::format("its {} now lies on an island of {} node{}, at way {}", is_start ? "start" : "end",
                       format_count(nodes), nodes == 1 ? "" : "s", network.osm_way_id[is_start ? start_arc : end_arc]);
}

/// Whatever else they lie on.
bool weighs_more(const RoadChange& a, const RoadChange& b) {
    const auto weight = [](const RoadChange& change) {
        return std::tuple(change.nodes_cut_off, -static_cast<int>(change.kind), seconds_changed(change), change.metres);
    };
    return weight(a) > weight(b);
}

/// The weightiest few of the changes that pass the test.
template <typename Test>
void add_suspects(std::span<const RoadChange> changes, const Test& is_suspect, Suspects& suspects) {
    std::vector<const RoadChange*> found;
    for (const RoadChange& change : changes) {
        if (is_suspect(change)) found.push_back(&change);
    }
    std::ranges::stable_sort(found, [](const RoadChange* a, const RoadChange* b) { return weighs_more(*a, *b); });
    for (const RoadChange* change : found) {
        if (suspects.changes.size() < Suspects::kMost) suspects.changes.push_back(*change);
    }
}

}  // namespace

bool NetworkDiff::can_compare(const osm::RoadNetwork& network) {
    return !network.osm_way_id.empty() && !network.osm_node_id.empty() && std::ranges::is_sorted(network.osm_node_id);
}

NetworkDiff::NetworkDiff(const osm::RoadNetwork& before, const osm::RoadNetwork& after,
                         std::span<const DiffProbe> probes)
    : before_(before), after_(after) {
    assert(can_compare(before) && can_compare(after));
    const RoadMatching matching(before, after);
    std::vector<RoadChange> found;
    std::unordered_map<osm::ArcId, std::uint64_t> cut_off;
    run_both([&] { found = find_way_changes(matching); }, [&] { cut_off = nodes_cut_off_behind(matching); });
    std::ranges::move(find_ban_changes(matching), std::back_inserter(found));
    for (RoadChange& change : found) {
        locate(change, before, after);
        (is_slight(change) ? slight_changes_ : changes_).push_back(std::move(change));
    }
    if (changes_.empty()) return;

    for (RoadChange& change : changes_) {
        if (change.is_of_time() || change.is_of_ban()) continue;
        for (const osm::ArcId arc : change.arcs_before) {
            if (const auto behind = cut_off.find(arc); behind != cut_off.end())
                change.nodes_cut_off = std::max(change.nodes_cut_off, behind->second);
        }
    }
    std::vector<std::optional<Route>> routes(probes.size());
    run_tasks(probes.size(), [&](std::size_t i) { routes[i] = route_of_probe(before, probes[i]); });
    for (std::size_t i = 0; i < probes.size(); ++i) {
        const ArcSet route(before, routes[i].value_or(Route()).arcs);
        for (RoadChange& change : changes_) {
            if (route.is_touched_by(change, change.arcs_before)) change.probes.push_back(probes[i].name);
        }
    }
    std::ranges::stable_sort(changes_, [](const RoadChange& a, const RoadChange& b) {
        return a.probes.empty() != b.probes.empty() ? b.probes.empty() : weighs_more(a, b);
    });
}

Suspects NetworkDiff::suspects_of_shrinking() const {
    Suspects suspects;
    add_suspects(
        changes_,
        [](const RoadChange& change) { return change.nodes_cut_off > 0 || change.kind <= ChangeKind::kDirection; },
        suspects);
    return suspects;
}

Suspects NetworkDiff::suspects_of_lost_component() const {
    Suspects suspects;
    add_suspects(
        changes_, [](const RoadChange& change) { return change.nodes_cut_off > 0; }, suspects);
    return suspects;
}

Suspects NetworkDiff::suspects_of_probe(const DiffProbe& probe) const {
    const std::optional<Route> old_route = route_of_probe(before_, probe);
    const std::optional<Route> new_route = route_of_probe(after_, probe);
    const ArcSet old_arcs(before_, old_route.value_or(Route()).arcs);
    const ArcSet new_arcs(after_, new_route.value_or(Route()).arcs);
    const bool is_faster = old_route && new_route && new_route->seconds < old_route->seconds;
    const auto explains = [&](const RoadChange& change) {
        if (change.is_of_time() && (!new_route || is_faster == change.is_loss())) return false;
        if (change.is_loss() && old_arcs.is_touched_by(change, change.arcs_before)) return true;
        const bool may_help =
            !change.is_loss() || change.kind == ChangeKind::kDirection || change.kind == ChangeKind::kJunctions;
        return is_faster && may_help && new_arcs.is_touched_by(change, change.arcs_after);
    };
    Suspects suspects;
    add_suspects(changes_, explains, suspects);
    add_suspects(slight_changes_, explains, suspects);
    if (new_route && !suspects.changes.empty()) return suspects;

    std::vector<osm::ArcId> at_ends = arcs_at_place(after_, probe.from);
    const std::vector<osm::ArcId> at_end = arcs_at_place(after_, probe.to);
    if (!new_route) suspects.island = describe_island(after_, at_ends, at_end);
    if (!suspects.changes.empty()) return suspects;

    // The old route is still there, so one of the probe's places is now moved onto another road.
    at_ends.insert(at_ends.end(), at_end.begin(), at_end.end());
    const ArcSet ends(after_, at_ends);
    const auto is_at_an_end = [&](const RoadChange& change) { return ends.is_touched_by(change, change.arcs_after); };
    add_suspects(changes_, is_at_an_end, suspects);
    add_suspects(slight_changes_, is_at_an_end, suspects);
    return suspects;
}

}  // namespace roadcut
