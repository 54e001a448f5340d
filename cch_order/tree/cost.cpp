#include "cch_order/tree/cost.h"

#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

CostSums cost_sums(const Cell& cell, std::span<const NodeId> order) {
    return cost_sums(cell, order, elimination_tree(cell, order));
}

CostSums cost_sums(const Cell& cell, std::span<const NodeId> order, std::span<const NodeId> parent) {
    const std::vector<NodeId> degree = upward_degrees(cell, order, parent);
    std::vector<Mass> mass(order.size(), 0);
    CostSums sums;
    for (NodeId r = 0; r < order.size(); ++r) {
        mass[r] += cell.mass[order[r]];
        if (parent[r] != kNoNode) mass[parent[r]] += mass[r];
        sums.add(static_cast<double>(mass[r]) / kNodeMass, degree[r]);
    }
    return sums;
}

// Queries matter most, and their search spaces are the hardest sums to move.
CostModel::CostModel(const CostSums& whole)
    : price_{3 / (whole.search_nodes + 1), 1.5 / (whole.search_arcs + 1), 0.5 / (whole.arcs + 1),
             0.5 / (whole.triangles + 1)} {}

}  // namespace roadcut
