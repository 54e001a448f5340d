#include "separator/graph/weighted_graph.h"

#include <algorithm>
#include <numeric>

namespace roadcut {
namespace {

std::vector<Cost> scaled_to_fit(std::span<const std::uint32_t> weights, std::size_t count) {
    std::vector<Cost> scaled(count, 1);
    const std::uint64_t total = std::accumulate(weights.begin(), weights.end(), std::uint64_t{0});
    // Half of the room is left for rounding up, which keeps a positive weight positive.
    const std::uint64_t divisor = total / (kMaxTotalCost / 2) + 1;
    std::transform(weights.begin(), weights.end(), scaled.begin(),
                   [divisor](std::uint32_t weight) { return static_cast<Cost>((weight + divisor - 1) / divisor); });
    return scaled;
}

}  // namespace

Mass WeightedGraph::total_mass() const { return std::accumulate(mass.begin(), mass.end(), Mass{0}); }

bool WeightedGraph::has_unit_costs() const {
    return std::all_of(cost.begin(), cost.end(), [](Cost c) { return c == 1; });
}

WeightedGraph with_weights(Graph graph, std::span<const std::uint32_t> node_weight,
                           std::span<const std::uint32_t> arc_weight) {
    WeightedGraph weighted{std::move(graph), {}, {}, {}};
    weighted.arc_weight = scaled_to_fit(arc_weight, weighted.arc_count());
    weighted.cost = scaled_to_fit(node_weight, weighted.node_count());
    weighted.mass.assign(weighted.node_count(), 1);
    std::copy(node_weight.begin(), node_weight.end(), weighted.mass.begin());
    return weighted;
}

}  // namespace roadcut
