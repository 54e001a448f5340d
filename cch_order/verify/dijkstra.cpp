#include "cch_order/verify/dijkstra.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

namespace roadcut {
namespace {

/// for_each_step(state, reach) calls reach(next_state, weight) for each way on.
template <typename ForEachStep>
std::vector<Distance> settle_all(std::size_t state_count, std::uint32_t source, const ForEachStep& for_each_step) {
    using Entry = std::pair<Distance, std::uint32_t>;
    std::vector<Distance> distance(state_count, kUnreachable);
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    distance[source] = 0;
    queue.emplace(0, source);
    while (!queue.empty()) {
        const Entry nearest = queue.top();
        queue.pop();
        if (nearest.first > distance[nearest.second]) continue;
        for_each_step(nearest.second, [&](std::uint32_t next, Distance weight) {
            if (nearest.first + weight >= distance[next]) return;
            distance[next] = nearest.first + weight;
            queue.emplace(distance[next], next);
        });
    }
    return distance;
}

}  // namespace

std::vector<Distance> dijkstra(const WeightedArcs& arcs, NodeId source) {
    return settle_all(arcs.first_out.size() - 1, source, [&](NodeId v, const auto& reach) {
        for (ArcId a = arcs.first_out[v]; a < arcs.first_out[v + 1]; ++a) reach(arcs.head[a], arcs.weight[a]);
    });
}

std::vector<Distance> dijkstra_with_turns(const RoadsWithTurns& roads, std::span<const Distance> weight, ArcId source) {
    return settle_all(roads.head.size(), source, [&](ArcId from, const auto& reach) {
        const auto listed = roads.forbidden_turn_from_arc;
        const auto [first, last] = std::equal_range(listed.begin(), listed.end(), from);
        const auto forbidden = roads.forbidden_turn_to_arc.begin() + (first - listed.begin());
        const NodeId via = roads.head[from];
        for (ArcId to = roads.first_out[via]; to < roads.first_out[via + 1]; ++to) {
            if (!std::binary_search(forbidden, forbidden + (last - first), to)) reach(to, weight[to]);
        }
    });
}

}  // namespace roadcut
