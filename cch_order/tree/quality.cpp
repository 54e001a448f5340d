#include "cch_order/tree/quality.h"

#include <algorithm>

#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

OrderQuality evaluate_order(const Graph& graph, std::span<const NodeId> order) {
    OrderQuality quality;
    quality.nodes = graph.node_count();
    if (quality.nodes == 0) return quality;

    const std::vector<NodeId> parent = elimination_tree(graph, order);
    const std::vector<NodeId> up = upward_degrees(graph, order, parent);
    std::vector<NodeId> search_nodes(quality.nodes);
    std::vector<std::uint64_t> search_arcs(quality.nodes);
    for (NodeId r = quality.nodes; r-- > 0;) {
        const std::uint64_t degree = up[r];
        const bool is_root = parent[r] == kNoNode;
        search_nodes[r] = 1 + (is_root ? 0 : search_nodes[parent[r]]);
        search_arcs[r] = degree + (is_root ? 0 : search_arcs[parent[r]]);
        quality.search_nodes_avg += search_nodes[r];
        quality.search_arcs_avg += static_cast<double>(search_arcs[r]);
        quality.search_nodes_max = std::max<std::uint64_t>(quality.search_nodes_max, search_nodes[r]);
        quality.search_arcs_max = std::max(quality.search_arcs_max, search_arcs[r]);
        quality.cch_arcs += degree;
        quality.triangles += (degree * degree - degree) / 2;
        quality.treewidth_bound = std::max(quality.treewidth_bound, degree);
    }
    quality.search_nodes_avg /= quality.nodes;
    quality.search_arcs_avg /= quality.nodes;
    return quality;
}

SearchSpace evaluate_demand(const Graph& graph, std::span<const NodeId> order, std::span<const float> weight) {
    const std::vector<NodeId> parent = elimination_tree(graph, order);
    const std::vector<NodeId> up = upward_degrees(graph, order, parent);
    // A node is searched by all queries that end in its subtree.
    std::vector<double> below(order.size(), 0);
    SearchSpace sum;
    double total = 0;
    for (NodeId r = 0; r < order.size(); ++r) {
        below[r] += weight[order[r]];
        (parent[r] == kNoNode ? total : below[parent[r]]) += below[r];
        sum.nodes_avg += below[r];
        sum.arcs_avg += below[r] * up[r];
    }
    return total > 0 ? SearchSpace{sum.nodes_avg / total, sum.arcs_avg / total} : SearchSpace{};
}

}  // namespace roadcut
