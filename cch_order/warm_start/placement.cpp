#include "cch_order/warm_start/placement.h"

#include <numeric>

namespace roadcut {

Placement::Placement(const Graph& graph, const PreviousTree& tree, std::vector<TreePosition> position,
                     std::span<const NodeId> changed)
    : graph_(graph), tree_(tree), position_(std::move(position)), role_(graph.node_count(), Role::kKept) {
    for (const NodeId v : changed) lower_group(v);
    find_crossings(changed);
}

std::optional<Crossing> Placement::next_crossing(TreePosition least_bottom) {
    while (!crossings_.empty() && crossings_.top().bottom >= least_bottom) {
        const Crossing noted = crossings_.top();
        crossings_.pop();
        // If an end has moved since, the edge was looked at again then.
        if (crossing_of(noted.end[0], noted.end[1]) == noted) return noted;
    }
    return std::nullopt;
}

void Placement::move(std::span<const NodeId> raised, TreePosition to, std::span<const NodeId> lowered) {
    for (const NodeId v : raised) {
        position_[v] = to;
        role_[v] = Role::kRaised;
    }
    for (const NodeId v : lowered) position_[v] = kNoPosition;
    for (const NodeId v : lowered) lower_group(v);
    find_crossings(raised);
    find_crossings(lowered);
}

Order Placement::upper_order() const {
    const auto key = [&](NodeId v) { return 2 * std::size_t{position_[v]} + (role_[v] == Role::kKept ? 1 : 0); };
    std::vector<NodeId> next_rank(2 * std::size_t{tree_.root()} + 3, 0);
    for (NodeId v = 0; v < graph_.node_count(); ++v) next_rank[key(v) + 1] += role_[v] == Role::kLowered ? 0U : 1U;
    std::partial_sum(next_rank.begin(), next_rank.end(), next_rank.begin());
    Order order(next_rank.back());
    for (NodeId v = 0; v < graph_.node_count(); ++v) {
        if (role_[v] != Role::kLowered) order[next_rank[key(v)]++] = v;
    }
    return order;
}

/// If `start` has no position, lowers it together with all nodes without one that are connected to it.
void Placement::lower_group(NodeId start) {
    if (position_[start] != kNoPosition) return;
    TreePosition lowest = tree_.root();
    std::vector<NodeId> group{start};
    position_[start] = tree_.root();
    for (std::size_t i = 0; i < group.size(); ++i) {
        for (const NodeId w : graph_.neighbours(group[i])) {
            if (position_[w] == kNoPosition) {
                position_[w] = tree_.root();
                group.push_back(w);
            }
            if (tree_.size(position_[w]) < tree_.size(lowest)) lowest = position_[w];
        }
    }
    for (const NodeId v : group) {
        position_[v] = tree_.first_leaf(lowest);
        role_[v] = Role::kLowered;
    }
}

std::optional<Crossing> Placement::crossing_of(NodeId u, NodeId v) const {
    if (tree_.contains(position_[u], position_[v]) || tree_.contains(position_[v], position_[u])) return std::nullopt;
    return Crossing{tree_.parent(tree_.side_of(position_[u], position_[v])), {u, v}};
}

void Placement::find_crossings(std::span<const NodeId> nodes) {
    for (const NodeId u : nodes) {
        for (const NodeId v : graph_.neighbours(u)) {
            if (const std::optional<Crossing> crossing = crossing_of(u, v)) crossings_.push(*crossing);
        }
    }
}

}  // namespace roadcut
