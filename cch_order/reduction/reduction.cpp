#include "cch_order/reduction/reduction.h"

#include <algorithm>
#include <numeric>

#include "cch_order/tree/elimination_tree.h"
#include "separator/support/large_arrays.h"
#include "separator/support/tasks.h"

namespace roadcut {

Order Reduction::expand(std::span<const NodeId> kernel_order) && {
    std::vector<NodeId> first_rank{0};
    for (const std::vector<Contraction>& run : contractions)
        first_rank.push_back(first_rank.back() + static_cast<NodeId>(run.size()));
    const NodeId contracted = first_rank.back();
    const std::size_t count = contracted + kernel_order.size();
    const bool parallel = count >= kParallelFillNodes;
    Order order;
    std::vector<NodeId> rank;
    std::vector<NodeId> parent;
    std::vector<NodeId> kernel_parent;
    run_each_if(
        parallel, [&] { resize_large(order, count); }, [&] { resize_large(rank, count); },
        [&] { resize_large(parent, count); }, [&] { kernel_parent = elimination_tree(kernel, kernel_order); });
    for_each_id(kernel_order.size(), [&](NodeId i) {
        const NodeId r = contracted + i;
        rank[order[r] = kernel_nodes[kernel_order[i]]] = r;
        parent[r] = kernel_parent[i] == kNoNode ? kNoNode : contracted + kernel_parent[i];
    });
    run_tasks_if(parallel, contractions.size(), [&](std::size_t i) {
        NodeId r = first_rank[i];
        for (const Contraction& each : contractions[i]) rank[order[r] = each.node] = r, ++r;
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
