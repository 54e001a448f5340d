#include "separator/graph/separation.h"

#include <algorithm>

namespace roadcut {

Separation make_separation(const WeightedGraph& graph, std::vector<Part> part) {
    Separation separation{std::move(part), {}, {}};
    for (NodeId v = 0; v < graph.node_count(); ++v) {
        if (separation.part[v] == kSeparator) {
            separation.separator.push_back(v);
            separation.sizes.cost += graph.cost[v];
        } else {
            separation.sizes.mass[separation.part[v]] += graph.mass[v];
        }
    }
    return separation;
}

double dissimilarity(const WeightedGraph& graph, std::span<const Part> a, std::span<const Part> b) {
    // An even sample is exact enough, and makes this free on large graphs.
    constexpr NodeId kSampleSize = 256;
    Mass same = 0;
    Mass swapped = 0;
    Mass total = 1;
    for (NodeId v = 0; v < graph.node_count(); v += graph.node_count() / kSampleSize + 1) {
        total += graph.mass[v];
        same += a[v] == b[v] && a[v] != kSeparator ? graph.mass[v] : 0;
        swapped += a[v] + b[v] == 1 ? graph.mass[v] : 0;
    }
    return static_cast<double>(std::min(same, swapped)) / static_cast<double>(total);
}

}  // namespace roadcut
