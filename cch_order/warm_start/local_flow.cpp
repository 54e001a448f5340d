#include "cch_order/warm_start/local_flow.h"

#include <algorithm>

namespace roadcut {

bool LocalFlow::mend(const Crossing& crossing, NodeId ball_nodes) {
    constexpr std::uint32_t kBalanceOrders = 3;
    find_sides(crossing);
    grow_ball(crossing, ball_nodes);
    std::vector<NodeId> line;
    Cost separator_nodes = 0;
    for (NodeId v = 0; v < ball_.node_count(); ++v) {
        if (ball_.degree(v) == 0) break;  // The rim, which holds the terminals.
        line.push_back(v);
        separator_nodes += separation_.part[v] == kSeparator ? 1 : 0;
    }
    if (separator_nodes == 0) return false;

    // With blocks that count as equal now, the most balanced cut is the one that moves the fewest nodes.
    separation_.sizes.mass = {ball_.node_count(), ball_.node_count()};
    cutter_.network().assign(ball_, separation_.part, line);
    cutter_.begin(ball_, separation_, line);
    Random random(crossing.fork);
    if (cutter_.cut(kBalanceOrders, random).cost > separator_nodes) return false;

    const std::vector<Part> before = separation_.part;
    cutter_.apply(line, separation_);
    std::vector<NodeId> lifted;
    std::vector<NodeId> floating;
    for (const NodeId v : line) {
        if (separation_.part[v] != before[v]) (separation_.part[v] == kSeparator ? lifted : floating).push_back(nodes_[v]);
    }
    placement_.move(lifted, fork_, floating);
    return true;
}

void LocalFlow::find_sides(const Crossing& crossing) {
    const PreviousTree& tree = placement_.tree();
    for (const Part block : kBlocks) {
        side_[block] = tree.branch(placement_.slot(crossing.end[block]), placement_.slot(crossing.end[opposite(block)]));
    }
    fork_ = top_ = crossing.fork;
    while (top_ != tree.root() && is_twig(tree.size(tree.parent(top_)) - tree.size(top_) - 1, tree.size(top_))) {
        top_ = tree.parent(top_);
    }
}

Part LocalFlow::part_of(NodeId v) const {
    const PreviousTree& tree = placement_.tree();
    const SlotId slot = placement_.slot(v);
    for (const Part block : kBlocks) {
        if (tree.contains(side_[block], slot)) return block;
    }
    return tree.contains(top_, slot) && tree.contains(slot, fork_) && !touches_third_side(v) ? kSeparator : kLeftOut;
}

/// Such a separator node is needed whatever happens between the two sides.
bool LocalFlow::touches_third_side(NodeId v) const {
    const PreviousTree& tree = placement_.tree();
    return std::ranges::any_of(placement_.graph().neighbours(v), [&](NodeId w) {
        const SlotId slot = placement_.slot(w);
        if (tree.contains(slot, fork_) || tree.contains(side_[0], slot) || tree.contains(side_[1], slot)) return false;
        return !is_twig(tree.size(tree.branch(slot, side_[0])), tree.size(fork_));
    });
}

/// Breadth-first. The rim's nodes get no arcs of their own, and separator nodes are never left on it.
void LocalFlow::grow_ball(const Crossing& crossing, NodeId ball_nodes) {
    for (const NodeId v : nodes_) local_id_[v] = kNoNode;
    nodes_.clear();
    separation_.part.clear();
    const auto enter = [&](NodeId v, bool with_separator) {
        if (local_id_[v] != kNoNode) return true;
        const Part part = part_of(v);
        if (part == kLeftOut || (part == kSeparator && !with_separator)) return false;
        local_id_[v] = static_cast<NodeId>(nodes_.size());
        nodes_.push_back(v);
        separation_.part.push_back(part);
        return true;
    };
    for (const NodeId v : crossing.end) enter(v, true);
    ball_.first_out.assign(1, 0);
    ball_.head.clear();
    // Nodes that are entered while the ball is still growing belong to it, and later ones to the rim.
    for (std::size_t i = 0, inside = nodes_.size(); i < inside; ++i) {
        const bool growing = nodes_.size() < ball_nodes;
        for (const NodeId w : placement_.graph().neighbours(nodes_[i])) {
            if (enter(w, growing)) ball_.head.push_back(local_id_[w]);
        }
        ball_.first_out.push_back(ball_.arc_count());
        if (growing) inside = nodes_.size();
    }
    ball_.first_out.resize(nodes_.size() + 1, ball_.arc_count());
    ball_.cost.assign(nodes_.size(), 1);
    ball_.mass.assign(nodes_.size(), 1);
}

}  // namespace roadcut
