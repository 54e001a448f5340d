#include "cch_order/cell/cell.h"

#include <algorithm>

#include "separator/parameters.h"
#include "separator/support/tasks.h"

namespace roadcut {

Subcells Subcells::components(const Cell& cell, std::span<const NodeId> separator) {
    constexpr NodeId kUnseen = kNoNode - 1;
    Subcells result(cell);
    std::vector<NodeId>& place = result.place_;
    std::vector<NodeId>& queue = result.members_;
    std::fill_n(place.begin(), cell.node_count(), kUnseen);
    for (const NodeId v : separator) place[v] = kNoNode;
    const std::size_t member_count = cell.node_count() - separator.size();
    queue.resize(member_count + 1);
    NodeId end = 0;
    for (NodeId start = 0; end < member_count; ++start) {
        if (place[start] != kUnseen) continue;
        place[start] = end;
        queue[end++] = start;
        for (NodeId next = place[start]; next < end; ++next) {
            for (const NodeId w : cell.neighbours(queue[next])) {
                // Without a branch, which could not be predicted.
                const NodeId is_new = place[w] == kUnseen ? 1 : 0;
                place[w] += is_new * (end - kUnseen);
                queue[end] = w;
                end += is_new;
            }
        }
        result.first_member_.push_back(end);
    }
    queue.pop_back();
    return result;
}

void Subcells::add(std::span<const NodeId> members) {
    for (const NodeId v : members) {
        place_[v] = static_cast<NodeId>(members_.size());
        members_.push_back(v);
    }
    first_member_.push_back(static_cast<NodeId>(members_.size()));
}

Cell Subcells::extract(std::size_t group) const {
    const std::span<const NodeId> nodes = members(group);
    const auto n = static_cast<NodeId>(nodes.size());
    Cell subcell;
    subcell.first_out.resize(n + 1);
    subcell.mass.resize(n);
    for (NodeId v = 0; v < n; ++v) {
        subcell.first_out[v + 1] = subcell.first_out[v] + cell_.degree(nodes[v]);
        subcell.mass[v] = cell_.mass[nodes[v]];
    }
    subcell.head.resize(subcell.first_out.back());
    std::vector<std::pair<NodeId, ArcId>> leaving;
    const NodeId first = offset(group);
    ArcId arc = 0;
    for (const NodeId v : nodes) {
        for (const NodeId w : cell_.neighbours(v)) {
            if (place_[w] == kNoNode) leaving.emplace_back(w, arc);
            subcell.head[arc++] = place_[w] - first;
        }
    }
    std::sort(leaving.begin(), leaving.end());
    for (std::size_t i = 0; i < leaving.size(); ++i) {
        if (i == 0 || leaving[i].first != leaving[i - 1].first) ++subcell.boundary_count;
        subcell.head[leaving[i].second] = subcell.id_count() - 1;
    }
    return subcell;
}

std::vector<Cell> Subcells::extract_all() const {
    std::vector<Cell> cells(count());
    run_tasks_if(members_.size() >= kParallelNodes, count(), [&](std::size_t group) { cells[group] = extract(group); });
    return cells;
}

std::vector<Order> Subcells::restrict(std::span<const NodeId> order) const {
    std::vector<Order> orders(count());
    for (const NodeId v : order) {
        if (place_[v] == kNoNode) continue;
        const auto first = std::upper_bound(first_member_.begin(), first_member_.end(), place_[v]) - 1;
        orders[static_cast<std::size_t>(first - first_member_.begin())].push_back(place_[v] - *first);
    }
    return orders;
}

}  // namespace roadcut
