#pragma once

#include <algorithm>
#include <set>

#include "cch_order/tree/cost.h"

namespace roadcut::testing {

/// The sums of a cell's order by contracting its nodes one at a time, with every shortcut spelled out.
inline CostSums sums_by_plain_elimination(const Cell& cell, std::span<const NodeId> order) {
    std::vector<NodeId> rank(cell.id_count());
    for (NodeId v = 0; v < cell.id_count(); ++v) rank[v < order.size() ? order[v] : v] = v;
    std::vector<std::set<NodeId>> upward(order.size());
    std::vector<double> size(order.size(), 1);
    CostSums sums;
    for (NodeId r = 0; r < order.size(); ++r) {
        for (const NodeId w : cell.neighbours(order[r])) {
            if (rank[w] > r) upward[r].insert(rank[w]);
        }
        sums.add(size[r], static_cast<double>(upward[r].size()));
        if (upward[r].empty() || *upward[r].begin() >= order.size()) continue;
        const NodeId parent = *upward[r].begin();
        upward[parent].insert(std::next(upward[r].begin()), upward[r].end());
        size[parent] += size[r];
    }
    return sums;
}

}  // namespace roadcut::testing
