#include "cch_order/verify/cch.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "cch_order/progress.h"
#include "cch_order/tree/elimination_tree.h"

namespace roadcut {
namespace {

void shorten(Distance& known, Distance found) { known = std::min(known, found); }

}  // namespace

// Contracting a node makes a clique of its upward neighbours. It is enough to hand them to the lowest of them, its
// parent, which passes them on in its turn.
Cch::Cch(const Graph& graph, std::span<const NodeId> order, const RunControl& control)
    : rank_(invert_permutation(order)), first_up_{0}, label_(order.size()) {
    const OrderProgress progress(control);
    std::vector<NodeId> first_child(order.size(), kNoNode);
    std::vector<NodeId> next_sibling(order.size(), kNoNode);
    std::vector<NodeId> last_added_by(order.size(), kNoNode);
    for (NodeId r = 0; r < order.size(); ++r) {
        progress.checkpoint();
        const auto add_arc = [&](NodeId upper) {
            if (upper > r && std::exchange(last_added_by[upper], r) != r) upper_.push_back(upper);
        };
        for (const NodeId w : graph.neighbours(order[r])) add_arc(rank_[w]);
        for (NodeId child = first_child[r]; child != kNoNode; child = next_sibling[child]) {
            for (ArcId a = first_up_[child]; a < first_up_[child + 1]; ++a) add_arc(upper_[a]);
        }
        if (upper_.size() > std::numeric_limits<ArcId>::max()) {
            throw std::length_error("the order needs more than 2^32 shortcuts; compute a better one");
        }
        std::sort(upper_.begin() + first_up_.back(), upper_.end());
        first_up_.push_back(arc_count());
        if (parent(r) != kNoNode) next_sibling[r] = std::exchange(first_child[parent(r)], r);
    }
}

ArcId Cch::arc_between(NodeId lower, NodeId upper) const {
    const auto begin = upper_.begin();
    return static_cast<ArcId>(std::lower_bound(begin + first_up_[lower], begin + first_up_[lower + 1], upper) - begin);
}

void Cch::relax_triangles_above(NodeId bottom) {
    const ArcId end = first_up_[bottom + 1];
    for (ArcId to_middle = first_up_[bottom]; to_middle + 1 < end; ++to_middle) {
        const BothWays first_side = length_[to_middle];
        // The tops are among the middle's upward neighbours, and in the same sequence.
        ArcId across = arc_between(upper_[to_middle], upper_[to_middle + 1]);
        for (ArcId to_top = to_middle + 1; to_top < end; ++to_top) {
            while (upper_[across] != upper_[to_top]) ++across;
            shorten(length_[across].up, first_side.down + length_[to_top].up);
            shorten(length_[across].down, length_[to_top].down + first_side.up);
        }
    }
}

void Cch::customize(const WeightedArcs& arcs, const RunControl& control) {
    const OrderProgress progress(control);
    length_.assign(upper_.size(), {});
    for (NodeId v = 0; v < rank_.size(); ++v) {
        for (ArcId a = arcs.first_out[v]; a < arcs.first_out[v + 1]; ++a) {
            const NodeId from = rank_[v];
            const NodeId to = rank_[arcs.head[a]];
            if (from < to) shorten(length_[arc_between(from, to)].up, arcs.weight[a]);
            if (to < from) shorten(length_[arc_between(to, from)].down, arcs.weight[a]);
        }
    }
    for (NodeId r = 0; r < rank_.size(); ++r) {
        progress.checkpoint();
        relax_triangles_above(r);
    }
}

Distance Cch::distance(NodeId source, NodeId target) {
    Distance best = kUnreachable;
    // Leaves the label as it was before the query, since no later step can reach it.
    const auto climb = [&](NodeId& r, Distance BothWays::*way) {
        const Distance here = std::exchange(label_[r].*way, kUnreachable);
        if (here < best) {
            for (ArcId a = first_up_[r], end = first_up_[r + 1]; a < end; ++a) {
                shorten(label_[upper_[a]].*way, here + length_[a].*way);
            }
        }
        r = parent(r);
    };
    NodeId forward = rank_[source];
    NodeId backward = rank_[target];
    label_[forward].up = label_[backward].down = 0;
    while (forward != kNoNode || backward != kNoNode) {
        if (forward == backward) shorten(best, label_[forward].up + label_[forward].down);
        if (forward <= backward) {
            climb(forward, &BothWays::up);
        } else {
            climb(backward, &BothWays::down);
        }
    }
    return best;
}

}  // namespace roadcut
