#include "cch_order/warm_start/stale_cells.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "cch_order/progress.h"
#include "cch_order/tree/elimination_tree.h"
#include "cch_order/warm_start/previous_tree.h"

namespace roadcut {
namespace {

/// Sums over a subtree. Those of doubles are over the nodes that both orders have, weighed by their mass.
struct SubtreeSums {
    NodeId nodes = 0;
    NodeId changed = 0;
    NodeId least_previous_depth = kNoNode;
    double mass = 0;
    double depth = 0;
    double previous_depth = 0;

    void add(const SubtreeSums& child) {
        nodes += child.nodes;
        changed += child.changed;
        least_previous_depth = std::min(least_previous_depth, child.least_previous_depth);
        mass += child.mass;
        depth += child.depth;
        previous_depth += child.previous_depth;
    }
};

struct CellLoss {
    NodeId root;
    NodeId nodes;
    double search_nodes;  ///< What a cold order would save, summed over the cell's mass.
};

/// Searches count from the cell's top down, since all above it is not its fault.
double loss_of(const SubtreeSums& cell, NodeId top_depth) {
    const double now = cell.depth - cell.mass * (top_depth - 1);
    const double before = cell.previous_depth - cell.mass * (cell.least_previous_depth - 1);
    if (now - before > warm::kAlarmingRiseShare * before + warm::kAlarmingRiseNodes * cell.mass)
        return std::numeric_limits<double>::infinity();
    return std::max(now - before, 0.0) + now * warm::kColdGainPerChange * cell.changed / cell.nodes;
}

}  // namespace

std::vector<NodeId> stale_cells(const Cell& graph, std::span<const NodeId> order, std::span<const NodeId> parent,
                                std::span<const NodeHistory> history, double large_graph_nodes, Random& random) {
    const std::vector<NodeId> depth = node_depths(parent);
    // In a post-order, a node's children are the last subtrees that were completed.
    std::vector<std::pair<NodeId, SubtreeSums>> completed;
    std::vector<CellLoss> losses;
    const double size_share = std::min(graph.node_count() / large_graph_nodes, 1.0);
    const double least_nodes = std::max<double>(warm::kLeastCellNodes, warm::kLeastCellShare * graph.node_count());
    const auto note_cell = [&](NodeId root, const SubtreeSums& sums) {
        if (sums.changed > 0 && sums.nodes >= least_nodes)
            losses.push_back({root, sums.nodes, loss_of(sums, depth[root])});
    };
    double all_search_nodes = 0;
    for (NodeId r = 0; r < order.size(); ++r) {
        const NodeHistory& own = history[order[r]];
        SubtreeSums sums{1, own.changed ? 1U : 0U};
        if (own.previous_depth > 0) {
            sums.least_previous_depth = own.previous_depth;
            sums.mass = static_cast<double>(graph.mass[order[r]]);
            all_search_nodes += sums.depth = sums.mass * depth[r];
            sums.previous_depth = sums.mass * own.previous_depth;
        }
        std::size_t first_child = completed.size();
        for (; first_child > 0 && parent[completed[first_child - 1].first] == r; --first_child)
            sums.add(completed[first_child - 1].second);
        // A child that continues its parent's separator is no cell of its own.
        for (; completed.size() > first_child; completed.pop_back()) {
            const auto& [child, below] = completed.back();
            if (!is_minor(sums.nodes - below.nodes - 1, below.nodes)) note_cell(child, below);
        }
        parent[r] == kNoNode ? note_cell(r, sums) : void(completed.emplace_back(r, sums));
    }

    const double loss_per_work =
        warm::kLossWorthColdRun * size_share * size_share * all_search_nodes / dissection_work(graph.node_count());
    std::ranges::sort(losses, std::greater(), &CellLoss::root);
    std::vector<NodeId> roots;
    NodeId first_taken = kNoNode;
    for (const CellLoss& cell : losses) {
        if (cell.root >= first_taken ||
            random.fraction() * loss_per_work * dissection_work(cell.nodes) >= cell.search_nodes)
            continue;
        roots.push_back(cell.root);
        first_taken = cell.root + 1 - cell.nodes;
    }
    return roots;
}

}  // namespace roadcut
