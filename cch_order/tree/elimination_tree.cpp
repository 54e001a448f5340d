#include "cch_order/tree/elimination_tree.h"

#include <numeric>
#include <utility>

namespace roadcut {
namespace {

NodeId find_representative(std::vector<NodeId>& link, NodeId v) {
    while (link[v] != v) v = link[v] = link[link[v]];
    return v;
}

}  // namespace

std::vector<NodeId> invert_permutation(std::span<const NodeId> permutation) {
    std::vector<NodeId> inverse(permutation.size());
    for (NodeId i = 0; i < permutation.size(); ++i) inverse[permutation[i]] = i;
    return inverse;
}

std::vector<NodeId> elimination_tree(const Graph& graph, std::span<const NodeId> order) {
    const std::vector<NodeId> rank = invert_permutation(order);
    std::vector<NodeId> parent(order.size(), kNoNode);
    std::vector<NodeId> towards_root(order.size());
    for (NodeId r = 0; r < order.size(); ++r) {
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

std::vector<NodeId> postorder_places(std::span<const NodeId> parent) {
    const std::vector<NodeId> size = subtree_sizes(parent);
    const auto n = static_cast<NodeId>(parent.size());
    std::vector<NodeId> place(n);
    std::vector<NodeId> free_below(n);
    NodeId free_for_roots = n;
    for (NodeId r = n; r-- > 0;) {
        NodeId& end = parent[r] == kNoNode ? free_for_roots : free_below[parent[r]];
        place[r] = free_below[r] = end - 1;
        end -= size[r];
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
