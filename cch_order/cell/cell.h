#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "separator/graph/graph.h"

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
    std::vector<NodeId> cluster{};  ///< Empty, or as in a WeightedGraph. Subcells inherit it.

    [[nodiscard]] Mass total_mass() const { return std::accumulate(mass.begin(), mass.end(), Mass{0}); }
    [[nodiscard]] bool is_inner(NodeId v) const { return v < node_count(); }
    [[nodiscard]] NodeId id_count() const { return node_count() + boundary_count; }
};

inline Cell whole_graph_cell(Graph graph) {
    std::vector<Mass> mass(graph.node_count(), kNodeMass);
    return {std::move(graph), 0, std::move(mass)};
}

/// Groups of a cell's nodes with no edge between them. All other nodes rank above them.
class Subcells {
  public:
    /// The connected components that are left without the separator. The nodes of a cell with clusters keep their
    /// sequence. Those of others are numbered breadth-first, which gives neighbours close ids.
    static Subcells components(const Cell& cell, std::span<const NodeId> separator);

    explicit Subcells(const Cell& cell);
    void add(std::span<const NodeId> members);

    [[nodiscard]] std::size_t count() const { return first_member_.size() - 1; }
    /// The nodes of all groups before this one.
    [[nodiscard]] NodeId offset(std::size_t group) const { return first_member_[group]; }
    /// By their ids in the subcell, the ids that a group's nodes have in the cell.
    [[nodiscard]] std::span<const NodeId> members(std::size_t group) const {
        return {members_.data() + offset(group), members_.data() + offset(group + 1)};
    }
    [[nodiscard]] Cell extract(std::size_t group) const;
    /// Only `extract` and this need the cell to be alive.
    [[nodiscard]] std::vector<Cell> extract_all() const;
    /// For each group, an order of the whole cell as an order of its subcell.
    [[nodiscard]] std::vector<Order> restrict(std::span<const NodeId> order) const;

  private:
    class Search;

    const Cell& cell_;
    std::vector<NodeId> members_;
    std::vector<NodeId> first_member_{0};
    std::vector<NodeId> place_;  ///< In members_, or kNoNode.
};

}  // namespace roadcut
