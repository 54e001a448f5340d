#pragma once

#include <algorithm>
#include <numeric>
#include <utility>

#include "cch_order/order.h"
#include "cch_order/tree/elimination_tree.h"

namespace roadcut::testing {

struct NextNight {
    Graph graph;
    std::vector<NodeId> new_id;  ///< For each node of the night before.
};

/// What mappers do to a road graph in a day.
class NightChanges {
  public:
    NightChanges(const Graph& graph, Seed seed) : graph_(graph), random_(seed), node_count_(graph.node_count()) {
        for (NodeId v = 0; v < graph.node_count(); ++v) {
            for (const NodeId w : graph.neighbours(v)) {
                if (v < w) roads_.emplace_back(v, w);
            }
        }
    }

    /// Removes, splits and adds this share of the roads each. A new road joins two nodes a short walk apart.
    NightChanges& edit_roads(double share) {
        const auto count = static_cast<std::size_t>(share * static_cast<double>(roads_.size()));
        for (std::size_t i = 0; i < count; ++i) {
            std::swap(roads_[random_.below(roads_.size())], roads_.back());
            roads_.pop_back();
            const NodeId middle = node_count_++;
            const NodeId end = std::exchange(roads_[random_.below(roads_.size())].second, middle);
            roads_.emplace_back(middle, end);
            const NodeId start = random_.below(graph_.node_count());
            roads_.emplace_back(start, walk(start, 2 + random_.below(7)));
        }
        return *this;
    }

    /// Adds roads that bypass a node of a separator with at least a quarter of the graph below it. The order must
    /// be a post-order.
    NightChanges& cross_top_separators(std::span<const NodeId> order, unsigned count) {
        const std::vector<NodeId> rank = invert_permutation(order);
        const std::vector<NodeId> size = subtree_sizes(elimination_tree(graph_, order));
        std::vector<NodeId> top;
        for (NodeId r = 0; r < order.size(); ++r) {
            if (size[r] >= order.size() / 4) top.push_back(order[r]);
        }
        for (unsigned tries = 1'000 * count; count > 0 && tries > 0 && !top.empty(); --tries) {
            const NodeId bypassed = top[random_.below(top.size())];
            const NodeId u = walk(bypassed, 1 + random_.below(4));
            const NodeId v = walk(bypassed, 1 + random_.below(4));
            const auto [low, high] = std::minmax(rank[u], rank[v]);
            if (high - low < order.size() / 50 || high - low < size[high]) continue;
            roads_.emplace_back(u, v);
            --count;
        }
        return *this;
    }

    /// New nodes get ids among the old ones, which therefore shift.
    NextNight finish() {
        std::vector<NodeId> place(node_count_);
        for (NodeId v = 0; v < node_count_; ++v)
            place[v] = v < graph_.node_count() ? v : random_.below(graph_.node_count());
        std::vector<NodeId> by_place(node_count_);
        std::iota(by_place.begin(), by_place.end(), 0);
        std::stable_sort(by_place.begin(), by_place.end(), [&](NodeId a, NodeId b) { return place[a] < place[b]; });
        std::vector<NodeId> id = invert_permutation(by_place);
        std::vector<NodeId> tail;
        std::vector<NodeId> head;
        for (const auto& [u, v] : roads_) {
            tail.push_back(id[u]);
            head.push_back(id[v]);
        }
        id.resize(graph_.node_count());
        return {simple_graph(node_count_, tail, head), id};
    }

  private:
    /// Turns back only at a dead end.
    NodeId walk(NodeId v, std::uint32_t steps) {
        for (NodeId previous = kNoNode; steps > 0 && graph_.degree(v) > 0; --steps) {
            NodeId next = previous;
            while (next == previous) {
                next = graph_.neighbours(v)[random_.below(graph_.degree(v))];
                if (graph_.degree(v) == 1) break;
            }
            previous = std::exchange(v, next);
        }
        return v;
    }

    const Graph& graph_;
    Random random_;
    NodeId node_count_;
    std::vector<std::pair<NodeId, NodeId>> roads_;
};

}  // namespace roadcut::testing
