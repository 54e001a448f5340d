#include "separator/flow/flow_network.h"

#include <cassert>
#include <numeric>

namespace roadcut {

void FlowNetwork::assign(const WeightedGraph& graph, std::span<const Part> part, std::span<const NodeId> line) {
    number_nodes(graph.node_count(), line);
    for (const NodeId v : line) {
        std::array<bool, 2> touches{};
        for (const NodeId w : graph.neighbours(v)) {
            assert(local_id_[w] != 0 || part[w] != kSeparator);
            if (local_id_[w] == 0) touches[part[w]] = true;
            if (local_id_[w] > local_id_[v]) edges_.emplace_back(local_id_[v], local_id_[w]);
        }
        if (touches[0]) edges_.emplace_back(0, local_id_[v]);
        if (touches[1]) edges_.emplace_back(local_id_[v], end_);
    }
    build_steps(graph, line);
}

void FlowNetwork::assign_bipartite(const WeightedGraph& graph, std::span<const Part> part,
                                   std::span<const NodeId> line) {
    number_nodes(graph.node_count(), line);
    for (const NodeId v : line) {
        edges_.emplace_back(local_id_[v], part[v] == 0 ? 0 : end_);
        if (part[v] != 0) continue;
        for (const NodeId w : graph.neighbours(v)) {
            if (part[w] == 1) edges_.emplace_back(local_id_[v], local_id_[w]);
        }
    }
    build_steps(graph, line);
}

void FlowNetwork::number_nodes(NodeId graph_nodes, std::span<const NodeId> line) {
    if (local_id_.size() < graph_nodes) local_id_.resize(graph_nodes, 0);
    begin_ = end_ = 1;
    for (const NodeId v : line) local_id_[v] = end_++;
    edges_.clear();
}

void FlowNetwork::build_steps(const WeightedGraph& graph, std::span<const NodeId> line) {
    first_step_.assign(end_ + 2, 1);
    first_step_.back() = 0;
    for (const auto& [u, v] : edges_) {
        ++first_step_[u];
        ++first_step_[v];
    }
    std::partial_sum(first_step_.begin(), first_step_.end(), first_step_.begin());
    steps_.resize(first_step_.back());
    for (const auto& [u, v] : edges_) {
        const ArcId forward = --first_step_[u];
        const ArcId backward = --first_step_[v];
        steps_[forward] = {v, backward, 0};
        steps_[backward] = {u, forward, 0};
    }
    for (NodeId v = 0; v <= end_; ++v) {
        const ArcId passage = --first_step_[v];
        steps_[passage] = {v, passage, v == 0 || v == end_ ? 0 : graph.cost[line[v - 1]]};
    }
    for (const NodeId v : line) local_id_[v] = 0;
}

}  // namespace roadcut
