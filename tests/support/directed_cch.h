#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "cch_order/tree/elimination_tree.h"
#include "cch_order/turns/turn_graph.h"

namespace roadcut::testing {

/// The triangles of a CCH that has a shortcut only in the directions in which there is a path.
inline std::uint64_t directed_triangles(const AllowedTurns& turns, std::span<const ArcId> order) {
    const std::vector<NodeId> rank = invert_permutation(order);
    std::vector<std::vector<NodeId>> to_above(order.size());
    std::vector<std::vector<NodeId>> from_above(order.size());
    const auto add_arc = [&](NodeId tail, NodeId head) {
        if (tail < head) to_above[tail].push_back(head);
        if (head < tail) from_above[head].push_back(tail);
    };
    const auto distinct = [](std::vector<NodeId> ranks) {
        std::sort(ranks.begin(), ranks.end());
        ranks.erase(std::unique(ranks.begin(), ranks.end()), ranks.end());
        return ranks;
    };
    for (ArcId from = 0; from < order.size(); ++from) {
        for (ArcId turn = turns.first_out[from]; turn < turns.first_out[from + 1]; ++turn) {
            add_arc(rank[from], rank[turns.to_arc[turn]]);
        }
    }
    std::uint64_t triangles = 0;
    for (NodeId r = 0; r < order.size(); ++r) {
        const std::vector<NodeId> heads = distinct(std::move(to_above[r]));
        for (const NodeId tail : distinct(std::move(from_above[r]))) {
            for (const NodeId head : heads) {
                add_arc(tail, head);
                triangles += tail == head ? 0 : 1;
            }
        }
    }
    return triangles;
}

}  // namespace roadcut::testing
