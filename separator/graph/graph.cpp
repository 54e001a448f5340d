#include "separator/graph/graph.h"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <stdexcept>

#include "separator/parameters.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

/// Most graphs have each edge in both directions, so half of the arcs go.
void drop_parallel_arcs(Graph& graph) {
    const std::vector<ArcId> first_with_repeats = graph.first_out;
    std::vector<NodeId> with_repeats = std::move(graph.head);
    const IdRanges ranges(graph.node_count(), kNodesPerTask);
    graph.first_out[0] = 0;
    ranges.run([&](std::size_t, NodeId begin, NodeId end) {
        for (NodeId v = begin; v < end; ++v) {
            const auto first = with_repeats.begin() + first_with_repeats[v];
            const auto last = with_repeats.begin() + first_with_repeats[v + 1];
            std::sort(first, last);
            graph.first_out[v + 1] = static_cast<ArcId>(std::unique(first, last) - first);
        }
    });
    std::partial_sum(graph.first_out.begin(), graph.first_out.end(), graph.first_out.begin());
    graph.head = std::vector<NodeId>(graph.first_out.back());
    ranges.run([&](std::size_t, NodeId begin, NodeId end) {
        for (NodeId v = begin; v < end; ++v) {
            for (NodeId i = 0; i < graph.degree(v); ++i)
                graph.head[graph.first_out[v] + i] = with_repeats[first_with_repeats[v] + i];
        }
    });
}

template <typename ForEachArc>
Graph symmetrize(NodeId node_count, std::size_t arc_count, const ForEachArc& for_each_arc) {
    if (arc_count > std::numeric_limits<ArcId>::max() / 2) {
        throw std::length_error("the graph has more than 2^31 arcs; split the region");
    }
    Graph graph;
    graph.first_out.assign(std::size_t{node_count} + 1, 0);
    for_each_arc([&](NodeId u, NodeId v) {
        assert(u < node_count && v < node_count);
        if (u == v) return;
        ++graph.first_out[u];
        ++graph.first_out[v];
    });
    std::partial_sum(graph.first_out.begin(), graph.first_out.end(), graph.first_out.begin());
    graph.head.resize(graph.first_out.back());
    // Filling each range from its end leaves first_out at the beginnings.
    for_each_arc([&](NodeId u, NodeId v) {
        if (u == v) return;
        graph.head[--graph.first_out[u]] = v;
        graph.head[--graph.first_out[v]] = u;
    });
    drop_parallel_arcs(graph);
    return graph;
}

std::vector<Cost> scaled_to_fit(std::span<const std::uint32_t> weights, std::size_t count) {
    std::vector<Cost> scaled(count, 1);
    const std::uint64_t total = std::accumulate(weights.begin(), weights.end(), std::uint64_t{0});
    // Half of the room is left for rounding up, which keeps a positive weight positive.
    const std::uint64_t divisor = total / (kMaxTotalCost / 2) + 1;
    std::transform(weights.begin(), weights.end(), scaled.begin(),
                   [divisor](std::uint32_t weight) { return static_cast<Cost>((weight + divisor - 1) / divisor); });
    return scaled;
}

}  // namespace

Graph simple_graph(NodeId node_count, std::span<const NodeId> tail, std::span<const NodeId> head) {
    return symmetrize(node_count, head.size(), [&](const auto& visit) {
        for (std::size_t a = 0; a < head.size(); ++a) visit(tail[a], head[a]);
    });
}

Graph simple_graph(std::span<const ArcId> first_out, std::span<const NodeId> head) {
    const auto node_count = static_cast<NodeId>(first_out.size() - 1);
    return symmetrize(node_count, head.size(), [&](const auto& visit) {
        for (NodeId u = 0; u < node_count; ++u) {
            for (ArcId a = first_out[u]; a < first_out[u + 1]; ++a) visit(u, head[a]);
        }
    });
}

Mass WeightedGraph::total_mass() const { return std::accumulate(mass.begin(), mass.end(), Mass{0}); }

bool WeightedGraph::has_unit_costs() const {
    return std::all_of(cost.begin(), cost.end(), [](Cost c) { return c == 1; });
}

WeightedGraph with_weights(Graph graph, std::span<const std::uint32_t> node_weight,
                           std::span<const std::uint32_t> arc_weight) {
    WeightedGraph weighted{std::move(graph), {}, {}, {}};
    weighted.arc_weight = scaled_to_fit(arc_weight, weighted.arc_count());
    weighted.cost = scaled_to_fit(node_weight, weighted.node_count());
    weighted.mass.assign(weighted.node_count(), 1);
    std::copy(node_weight.begin(), node_weight.end(), weighted.mass.begin());
    return weighted;
}

}  // namespace roadcut
