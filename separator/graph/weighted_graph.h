#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "separator/graph/graph.h"

namespace roadcut {

/// What a node adds to a separator, or an edge to a cut.
using Cost = std::int32_t;
/// What a node adds to its block.
using Mass = std::int64_t;

/// The costs of all nodes sum to at most this, and so do the weights of all arcs, unless all are 1.
inline constexpr Cost kMaxTotalCost = Cost{1} << 29;

struct WeightedGraph : Graph {
    std::vector<Cost> arc_weight;
    std::vector<Cost> cost;
    std::vector<Mass> mass;

    [[nodiscard]] Mass total_mass() const;
    [[nodiscard]] bool has_unit_costs() const;
};

/// Gives each node its weight as both cost and mass; an empty list means all 1. Masses stay exact, while costs and
/// arc weights are scaled down where their sums would overflow. Both arcs of an edge must have the same weight.
WeightedGraph with_weights(Graph graph, std::span<const std::uint32_t> node_weight = {},
                           std::span<const std::uint32_t> arc_weight = {});

}  // namespace roadcut
