#include "cch_order/turns/cut_directions.h"

#include <algorithm>

#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

void group_cuts_by_direction(const Graph& graph, const AllowedTurns& turns, std::vector<ArcId>& order) {
    const std::vector<NodeId> rank = invert_permutation(order);
    const std::vector<NodeId> parent = elimination_tree(graph, order);
    const std::vector<NodeId> size = subtree_sizes(parent);
    const std::vector<NodeId> degree = upward_degrees(graph, order, parent);
    // An only child with just its parent and its parent's upward neighbours above it may trade places with it.
    const auto is_like_parent = [&](NodeId r) {
        return parent[r] == r + 1 && size[r + 1] == size[r] + 1 && degree[r] == degree[r + 1] + 1;
    };

    for (NodeId begin = 0, end = 0; begin < order.size(); begin = ++end) {
        while (is_like_parent(end)) ++end;
        if (end == begin || size[begin] == 1) continue;
        NodeId largest = begin - 1;
        for (NodeId after = begin; after > begin + 1 - size[begin]; after -= size[after - 1]) {
            if (size[after - 1] > size[largest]) largest = after - 1;
        }
        const auto in_largest_cell = [&](ArcId arc) {
            return rank[arc] <= largest && rank[arc] + size[largest] > largest;
        };
        std::stable_partition(order.begin() + begin, order.begin() + end + 1, [&](ArcId arc) {
            const auto next = turns.to_arc.begin();
            return std::any_of(next + turns.first_out[arc], next + turns.first_out[arc + 1], in_largest_cell);
        });
    }
    // A small cell that touches only part of a separator may hang from another of its arcs now.
    order = postorder(order, elimination_tree(graph, order));
}

}  // namespace roadcut
