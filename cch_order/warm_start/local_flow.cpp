#include "cch_order/warm_start/local_flow.h"

#include <algorithm>

namespace roadcut {

SlotId separator_top(const PreviousTree& tree, SlotId fork) {
    SlotId top = fork;
    while (top != tree.root() && is_twig(tree.size(tree.parent(top)) - tree.size(top) - 1, tree.size(top))) {
        top = tree.parent(top);
    }
    return top;
}

bool LocalFlow::recut(Sides sides, std::span<const NodeId> centre, NodeId ball_nodes, Cost crossings) {
    constexpr std::uint32_t kBalanceOrders = 3;
    side_ = sides;
    fork_ = placement_.tree().parent(sides[0]);
    top_ = separator_top(placement_.tree(), fork_);
    grow_ball(centre, ball_nodes);
    std::vector<NodeId> line;
    Cost separator_nodes = 0;
    for (NodeId v = 0; v < inside_; ++v) {
        line.push_back(v);
        separator_nodes += separation_.part[v] == kSeparator ? 1 : 0;
    }
    if (separator_nodes == 0) return false;

    // With blocks that count as equal now, the most balanced cut is the one that moves the fewest nodes.
    separation_.sizes.mass = {ball_.node_count(), ball_.node_count()};
    cutter_.network().assign(ball_, separation_.part, line);
    cutter_.begin(ball_, separation_, line);
    Random random(fork_);
    const Sizes cut = cutter_.cut(kBalanceOrders, random);
    if (!pays(separator_nodes + crossings - cut.cost, cut.mass[0] - ball_.node_count())) return false;

    const std::vector<Part> before = separation_.part;
    cutter_.apply(line, separation_);
    std::vector<NodeId> lifted;
    std::vector<NodeId> floating;
    for (const NodeId v : line) {
        if (separation_.part[v] != before[v])
            (separation_.part[v] == kSeparator ? lifted : floating).push_back(nodes_[v]);
    }
    placement_.move(lifted, fork_, floating);
    return true;
}

/// Judges like a cold run, by the size for the balance. Nodes that change sides also disturb the cells below.
bool LocalFlow::pays(Cost gain, Mass to_side_0) const {
    const PreviousTree& tree = placement_.tree();
    Sizes before{1, {tree.size(side_[0]), tree.size(side_[1])}};
    for (SlotId slot = fork_; slot != top_; slot = tree.parent(slot)) ++before.cost;
    const Mass total = before.mass[0] + before.mass[1];
    if (gain <= 0 || to_side_0 <= -before.mass[0] || to_side_0 >= before.mass[1]) return false;
    const Sizes after{before.cost - gain, {before.mass[0] + to_side_0, before.mass[1] - to_side_0}};
    SeparatorParameters sparsest;
    sparsest.goal = Goal::kSparsest;
    const Objective objective(total, sparsest);
    const double disturbance = 1 + static_cast<double>(std::abs(to_side_0)) / static_cast<double>(total);
    return objective.score(after).value * disturbance < objective.score(before).value;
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
void LocalFlow::grow_ball(std::span<const NodeId> centre, NodeId ball_nodes) {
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
    for (const NodeId v : centre) enter(v, true);
    ball_.first_out.assign(1, 0);
    ball_.head.clear();
    // Nodes that are entered while the ball is still growing belong to it, and later ones to the rim.
    inside_ = nodes_.size();
    for (std::size_t i = 0; i < inside_; ++i) {
        const bool growing = nodes_.size() < ball_nodes;
        for (const NodeId w : placement_.graph().neighbours(nodes_[i])) {
            if (enter(w, growing)) ball_.head.push_back(local_id_[w]);
        }
        ball_.first_out.push_back(ball_.arc_count());
        if (growing) inside_ = nodes_.size();
    }
    ball_.first_out.resize(nodes_.size() + 1, ball_.arc_count());
    ball_.cost.assign(nodes_.size(), 1);
    ball_.mass.assign(nodes_.size(), 1);
}

}  // namespace roadcut
