#include "cch_order/warm_start/placement.h"

#include <numeric>

namespace roadcut {

Placement::Placement(const Graph& graph, const PreviousTree& tree, std::vector<SlotId> slot,
                     std::span<const NodeId> changed)
    : graph_(graph), tree_(tree), slot_(std::move(slot)), role_(graph.node_count(), Role::kKept) {
    for (const NodeId v : changed) float_group(v);
    find_crossings(changed);
}

std::optional<Crossing> Placement::next_crossing(SlotId least_fork) {
    while (!crossings_.empty() && crossings_.top().fork >= least_fork) {
        const Crossing noted = crossings_.top();
        crossings_.pop();
        // If an end has moved since, the edge was looked at again then.
        if (crossing_of(noted.end[0], noted.end[1]) == noted) return noted;
    }
    return std::nullopt;
}

void Placement::move(std::span<const NodeId> lifted, SlotId to, std::span<const NodeId> floating) {
    for (const NodeId v : lifted) {
        slot_[v] = to;
        role_[v] = Role::kLifted;
    }
    for (const NodeId v : floating) slot_[v] = kNoSlot;
    for (const NodeId v : floating) float_group(v);
    find_crossings(lifted);
    find_crossings(floating);
}

Order Placement::anchored_order() const {
    const auto key = [&](NodeId v) { return 2 * std::size_t{slot_[v]} + (role_[v] == Role::kKept ? 1 : 0); };
    std::vector<NodeId> next_rank(2 * std::size_t{tree_.root()} + 3, 0);
    for (NodeId v = 0; v < graph_.node_count(); ++v) next_rank[key(v) + 1] += role_[v] == Role::kFloating ? 0U : 1U;
    std::partial_sum(next_rank.begin(), next_rank.end(), next_rank.begin());
    Order order(next_rank.back());
    for (NodeId v = 0; v < graph_.node_count(); ++v) {
        if (role_[v] != Role::kFloating) order[next_rank[key(v)]++] = v;
    }
    return order;
}

/// Places all nodes without a slot that are connected to `start`, if it is one.
void Placement::float_group(NodeId start) {
    if (slot_[start] != kNoSlot) return;
    SlotId lowest = tree_.root();
    std::vector<NodeId> group{start};
    slot_[start] = tree_.root();
    for (std::size_t i = 0; i < group.size(); ++i) {
        for (const NodeId w : graph_.neighbours(group[i])) {
            if (slot_[w] == kNoSlot) {
                slot_[w] = tree_.root();
                group.push_back(w);
            }
            if (tree_.size(slot_[w]) < tree_.size(lowest)) lowest = slot_[w];
        }
    }
    for (const NodeId v : group) {
        slot_[v] = tree_.first_leaf(lowest);
        role_[v] = Role::kFloating;
    }
}

std::optional<Crossing> Placement::crossing_of(NodeId u, NodeId v) const {
    if (tree_.contains(slot_[u], slot_[v]) || tree_.contains(slot_[v], slot_[u])) return std::nullopt;
    return Crossing{tree_.parent(tree_.branch(slot_[u], slot_[v])), {u, v}};
}

void Placement::find_crossings(std::span<const NodeId> nodes) {
    for (const NodeId u : nodes) {
        for (const NodeId v : graph_.neighbours(u)) {
            if (const std::optional<Crossing> crossing = crossing_of(u, v)) crossings_.push(*crossing);
        }
    }
}

}  // namespace roadcut
