#pragma once

#include <span>

#include "cch_order/cell/cell.h"

namespace roadcut {

/// What an engine pays for, as sums over the nodes of an elimination tree. A cell's share depends on nothing but
/// the cell and its own order.
struct CostSums {
    double search_nodes = 0;
    double search_arcs = 0;
    double arcs = 0;
    double triangles = 0;

    /// Adds a node with `size` nodes in its subtree and `degree` upward neighbours.
    void add(double size, double degree) {
        search_nodes += size;
        search_arcs += size * degree;
        arcs += degree;
        triangles += degree * (degree - 1) / 2;
    }
    bool operator==(const CostSums&) const = default;
};

/// The sums of an order of a cell, whose subtrees are measured by their mass.
CostSums cost_sums(const Cell& cell, std::span<const NodeId> order);

/// The same, where the elimination tree is known.
CostSums cost_sums(const Cell& cell, std::span<const NodeId> order, std::span<const NodeId> parent);

/// Makes one number of the four sums. Each counts by how much it changes in relation to that of a whole order.
class CostModel {
  public:
    explicit CostModel(const CostSums& whole);

    [[nodiscard]] double of(const CostSums& sums) const {
        return price_.search_nodes * sums.search_nodes + price_.search_arcs * sums.search_arcs +
               price_.arcs * sums.arcs + price_.triangles * sums.triangles;
    }
    [[nodiscard]] double of_node(double size, double degree) const {
        return size * (price_.search_nodes + price_.search_arcs * degree) +
               degree * (price_.arcs + price_.triangles * (degree - 1) / 2);
    }

  private:
    CostSums price_;
};

}  // namespace roadcut
