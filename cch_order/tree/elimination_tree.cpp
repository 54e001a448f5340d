#include "cch_order/tree/elimination_tree.h"

#include <cassert>
#include <numeric>
#include <utility>

namespace roadcut {
namespace {

NodeId find_representative(std::vector<NodeId>& link, NodeId v) {
    while (link[v] != v) v = link[v] = link[link[v]];
    return v;
}

/// Going through the nodes by rank jumps around in the graph's arrays, so the next ones are fetched early.
void prefetch_ahead(const Graph& graph, std::span<const NodeId> order, std::size_t rank) {
    constexpr std::size_t kLead = 8;
    if (rank + 2 * kLead >= order.size()) return;
    __builtin_prefetch(&graph.first_out[order[rank + 2 * kLead]]);
    __builtin_prefetch(graph.head.data() + graph.first_out[order[rank + kLead]]);
}

}  // namespace

std::vector<NodeId> invert_permutation(std::span<const NodeId> permutation) {
    std::vector<NodeId> inverse(permutation.size());
    for (NodeId i = 0; i < permutation.size(); ++i) inverse[permutation[i]] = i;
    return inverse;
}

std::vector<NodeId> elimination_tree(const Graph& graph, std::span<const NodeId> order) {
    assert(order.size() == graph.node_count());
    const std::vector<NodeId> rank = invert_permutation(order);
    std::vector<NodeId> parent(order.size(), kNoNode);
    std::vector<NodeId> towards_root(order.size());
    for (NodeId r = 0; r < order.size(); ++r) {
        prefetch_ahead(graph, order, r);
        assert(rank[order[r]] == r && "no node occurs twice in an order");
        towards_root[r] = r;
        for (const NodeId w : graph.neighbours(order[r])) {
            if (w >= rank.size() || rank[w] > r) continue;
            const NodeId root = find_representative(towards_root, rank[w]);
            if (root != r) parent[root] = towards_root[root] = r;
        }
    }
    return parent;
}

std::vector<NodeId> subtree_sizes(std::span<const NodeId> parent) {
    std::vector<NodeId> size(parent.size(), 1);
    for (NodeId r = 0; r < parent.size(); ++r) {
        if (parent[r] != kNoNode) size[parent[r]] += size[r];
    }
    return size;
}

std::vector<NodeId> node_depths(std::span<const NodeId> parent) {
    std::vector<NodeId> depth(parent.size());
    for (std::size_t r = parent.size(); r-- > 0;) depth[r] = 1 + (parent[r] == kNoNode ? 0 : depth[parent[r]]);
    return depth;
}

std::vector<NodeId> postorder_places(std::span<const NodeId> parent) {
    // Each size is replaced, once it is used, by the end of the places that are still free for the node's children.
    std::vector<NodeId> size_or_end = subtree_sizes(parent);
    const auto n = static_cast<NodeId>(parent.size());
    std::vector<NodeId> place(n);
    NodeId end_for_roots = n;
    for (NodeId r = n; r-- > 0;) {
        NodeId& end = parent[r] == kNoNode ? end_for_roots : size_or_end[parent[r]];
        place[r] = end - 1;
        end -= std::exchange(size_or_end[r], place[r]);
    }
    return place;
}

// A node w is an upward neighbour of all nodes on the tree paths from its lower neighbours up to it. Counting +1 at
// each lower neighbour, -1 where two consecutive ones meet and -1 at w makes the sum over a subtree the number of
// such w. This is the column count method of Gilbert, Ng and Peyton.
std::vector<NodeId> upward_degrees(const Graph& graph, std::span<const NodeId> order, std::span<const NodeId> parent) {
    const std::vector<NodeId> rank = invert_permutation(order);
    std::vector<NodeId> degree(order.size(), 0);  // Wraps around below zero until the subtrees are summed.
    std::vector<NodeId> last_lower_neighbour(order.size(), kNoNode);  // By rank; a boundary node's is its id.
    std::vector<NodeId> open_ancestor(order.size());
    std::vector<bool> closed_root(order.size());  // Only a boundary node has lower neighbours in several trees.
    std::iota(open_ancestor.begin(), open_ancestor.end(), 0);
    for (const NodeId r : invert_permutation(postorder_places(parent))) {
        prefetch_ahead(graph, order, r);
        for (const NodeId w : graph.neighbours(order[r])) {
            const bool on_boundary = w >= rank.size();
            const NodeId upper = on_boundary ? w : rank[w];
            if (upper < r) continue;
            if (upper >= last_lower_neighbour.size()) last_lower_neighbour.resize(upper + 1, kNoNode);
            const NodeId last = std::exchange(last_lower_neighbour[upper], r);
            ++degree[r];
            if (last == kNoNode) {
                if (!on_boundary) --degree[upper];
            } else if (const NodeId meeting = find_representative(open_ancestor, last); !closed_root[meeting]) {
                --degree[meeting];
            }
        }
        closed_root[r] = parent[r] == kNoNode;
        if (closed_root[r]) continue;
        open_ancestor[r] = parent[r];
        degree[parent[r]] += degree[r];
    }
    return degree;
}

std::vector<NodeId> postorder(std::span<const NodeId> order, std::span<const NodeId> parent) {
    const std::vector<NodeId> place = postorder_places(parent);
    std::vector<NodeId> result(order.size());
    for (NodeId r = 0; r < order.size(); ++r) result[place[r]] = order[r];
    return result;
}

}  // namespace roadcut
