#pragma once

#include <numeric>
#include <vector>

#include "separator/graph/weighted_graph.h"

namespace roadcut {

/// Nodes by rank: order[0] is contracted first.
using Order = std::vector<NodeId>;

/// The mass of one node of the input. It is more than 1 so that a removed node can be shared among its neighbours.
inline constexpr Mass kNodeMass = 768;

/// A part of a graph that is ordered on its own. Its boundary are the nodes outside that it touches, all of which
/// rank above it. They have the ids from node_count() on, and appear as heads only.
struct Cell : Graph {
    NodeId boundary_count = 0;
    std::vector<Mass> mass;

    [[nodiscard]] Mass total_mass() const { return std::accumulate(mass.begin(), mass.end(), Mass{0}); }
    [[nodiscard]] bool is_inner(NodeId v) const { return v < node_count(); }
    [[nodiscard]] NodeId id_count() const { return node_count() + boundary_count; }
};

inline Cell whole_graph_cell(Graph graph) {
    std::vector<Mass> mass(graph.node_count(), kNodeMass);
    return {std::move(graph), 0, std::move(mass)};
}

}  // namespace roadcut
