#include "cch_order/reduction/reduction.h"

#include <algorithm>
#include <numeric>

#include "cch_order/tree/elimination_tree.h"
#include "separator/support/tasks.h"

namespace roadcut {

Order Reduction::expand(std::span<const NodeId> kernel_order) && {
    std::vector<NodeId> first_rank{0};
    for (const std::vector<Contraction>& run : contractions)
        first_rank.push_back(first_rank.back() + static_cast<NodeId>(run.size()));
    const NodeId contracted = first_rank.back();
    Order order(contracted + kernel_order.size());
    std::vector<NodeId> rank(order.size());
    std::vector<NodeId> parent(order.size());
    const bool parallel = order.size() >= kNodesPerTask;
    // The last task is for the kernel.
    run_tasks_if(parallel, contractions.size() + 1, [&](std::size_t i) {
        NodeId r = first_rank[i];
        if (i < contractions.size()) {
            for (const Contraction& each : contractions[i]) rank[order[r] = each.node] = r, ++r;
            return;
        }
        for (const NodeId above : elimination_tree(kernel, kernel_order)) {
            rank[order[r] = kernel_nodes[kernel_order[r - contracted]]] = r;
            parent[r++] = above == kNoNode ? kNoNode : contracted + above;
        }
    });
    run_tasks_if(parallel, contractions.size(), [&](std::size_t i) {
        NodeId r = first_rank[i];
        for (const Contraction& each : contractions[i]) {
            NodeId lowest = kNoNode;
            for (const NodeId w : each.upward) lowest = std::min(lowest, w < rank.size() ? rank[w] : kNoNode);
            parent[r++] = lowest;
        }
    });
    *this = {};
    return postorder(order, parent);
}

Reduction reduce(Cell cell, const ReductionParameters& parameters) {
    Reduction reduction;
    if (!parameters.enabled) {
        reduction.kernel_nodes.resize(cell.node_count());
        std::iota(reduction.kernel_nodes.begin(), reduction.kernel_nodes.end(), 0);
        reduction.kernel = std::move(cell);
        return reduction;
    }
    ShrinkingGraph graph(cell);
    cell = {};
    reduction.contractions = contract_in_rounds(graph, parameters);
    reduction.kernel = graph.rest(reduction.kernel_nodes);
    return reduction;
}

}  // namespace roadcut
