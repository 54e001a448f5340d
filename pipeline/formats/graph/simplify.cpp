#include "pipeline/formats/graph/simplify.h"

#include <algorithm>
#include <optional>

namespace roadcut {
namespace {

/// Most files hold a simple undirected graph already. Its transpose is then the same graph with sorted neighbours,
/// and takes a fraction of the time and memory that adding reverses and sorting would.
std::optional<std::vector<NodeId>> sorted_heads_if_simple(const StoredGraph& stored) {
    const std::vector<ArcId>& first_out = stored.first_out;
    std::vector<NodeId> tails(stored.head.size());
    std::vector<ArcId> next_free(first_out.begin(), first_out.end() - 1);
    for (NodeId v = 0; v < stored.node_count(); ++v) {
        for (ArcId a = first_out[v]; a < first_out[v + 1]; ++a) {
            const NodeId w = stored.head[a];
            if (w == v || next_free[w] == first_out[w + 1]) return std::nullopt;
            tails[next_free[w]++] = v;
        }
    }
    // Each node has as many tails as heads now. They are the same, without repeats, if each head uses up one tail.
    std::vector<NodeId>& is_tail_of = next_free;
    std::fill(is_tail_of.begin(), is_tail_of.end(), kNoNode);
    for (NodeId v = 0; v < stored.node_count(); ++v) {
        for (ArcId a = first_out[v]; a < first_out[v + 1]; ++a) is_tail_of[tails[a]] = v;
        for (ArcId a = first_out[v]; a < first_out[v + 1]; ++a) {
            if (is_tail_of[stored.head[a]] != v) return std::nullopt;
            is_tail_of[stored.head[a]] = kNoNode;
        }
    }
    return tails;
}

std::vector<FileWeight> largest_edge_weights(const Graph& graph, const StoredGraph& stored) {
    std::vector<FileWeight> weight(graph.arc_count(), 0);
    const auto raise = [&](NodeId tail, NodeId head, FileWeight listed) {
        const auto neighbours = graph.neighbours(tail);
        const auto position = std::lower_bound(neighbours.begin(), neighbours.end(), head) - neighbours.begin();
        FileWeight& kept = weight[graph.first_out[tail] + static_cast<ArcId>(position)];
        kept = std::max(kept, listed);
    };
    for (NodeId v = 0; v < stored.node_count(); ++v) {
        for (ArcId a = stored.first_out[v]; a < stored.first_out[v + 1]; ++a) {
            if (stored.head[a] == v) continue;
            raise(v, stored.head[a], stored.arc_weight[a]);
            raise(stored.head[a], v, stored.arc_weight[a]);
        }
    }
    return weight;
}

}  // namespace

UndirectedInput simplify(StoredGraph stored) {
    UndirectedInput input;
    if (std::optional<std::vector<NodeId>> head = sorted_heads_if_simple(stored)) {
        input.graph = {stored.first_out, std::move(*head)};
    } else {
        input.graph = simple_graph(stored.first_out, stored.head);
    }
    if (!stored.arc_weight.empty()) input.edge_weight = largest_edge_weights(input.graph, stored);
    input.node_weight = std::move(stored.node_weight);
    return input;
}

}  // namespace roadcut
