#include "pipeline/formats/graph/simplify.h"

#include <algorithm>

namespace roadcut {
namespace {

void sort_neighbours(StoredGraph& stored) {
    for (NodeId v = 0; v < stored.node_count(); ++v) {
        const auto begin = stored.head.begin() + stored.first_out[v];
        const auto end = stored.head.begin() + stored.first_out[v + 1];
        if (!std::is_sorted(begin, end)) std::sort(begin, end);
    }
}

/// With sorted neighbours, each arc of a simple undirected graph finds its reverse first among the unused arcs.
bool is_simple_and_undirected(const StoredGraph& sorted) {
    const std::vector<ArcId>& first_out = sorted.first_out;
    std::vector<ArcId> first_unused(first_out.begin(), first_out.end() - 1);
    for (NodeId v = 0; v < sorted.node_count(); ++v) {
        NodeId previous = v;
        for (ArcId a = first_unused[v]; a < first_out[v + 1]; ++a) {
            const NodeId w = sorted.head[a];
            const ArcId reverse = first_unused[w]++;
            if (w <= previous || reverse == first_out[w + 1] || sorted.head[reverse] != v) return false;
            previous = w;
        }
    }
    return true;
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
    if (stored.arc_weight.empty()) {
        // Most files need no change, which takes a fraction of the time and memory to find out.
        sort_neighbours(stored);
        input.graph = is_simple_and_undirected(stored) ? Graph{std::move(stored.first_out), std::move(stored.head)}
                                                       : simple_graph(stored.first_out, stored.head);
    } else {
        input.graph = simple_graph(stored.first_out, stored.head);
        input.edge_weight = largest_edge_weights(input.graph, stored);
    }
    input.node_weight = std::move(stored.node_weight);
    return input;
}

}  // namespace roadcut
