#include "separator/initial/clustering.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace roadcut {
namespace {

/// A cluster may be this many times as heavy as the average node of the coarsest graph.
constexpr Mass kMaxClusterFactor = 3;
/// Sizes are spread by up to this share, so that each hierarchy is another.
constexpr float kSizeNoise = 0.3F;

}  // namespace

void Clusterer::coarsen(const WeightedGraph& graph, NodeId coarsest_nodes, Random& random, Hierarchy& hierarchy) {
    hierarchy.reset(graph);
    const Mass max_mass = kMaxClusterFactor * (graph.total_mass() / coarsest_nodes + 1);
    while (hierarchy.coarsest().node_count() > coarsest_nodes) {
        find_clusters(hierarchy.coarsest(), max_mass, random);
        if (!hierarchy.contract(leader_)) break;
    }
}

void Clusterer::find_clusters(const WeightedGraph& graph, Mass max_mass, Random& random) {
    const NodeId n = graph.node_count();
    leader_.resize(n);
    std::iota(leader_.begin(), leader_.end(), 0);
    cluster_mass_ = graph.mass;
    cluster_size_.resize(n);
    members_.resize(n);
    for (NodeId v = 0; v < n; ++v) {
        // The root, since a cluster's ties grow like its perimeter.
        const float size = std::sqrt(static_cast<float>(std::max(graph.cost[v], 1)));
        cluster_size_[v] = size * (1 + kSizeNoise * static_cast<float>(random.fraction()));
        members_[v] = {1 / cluster_size_[v], false};
    }
    // Nodes are visited in a scrambled order within blocks that fit the cache.
    constexpr NodeId kBlock = 64;
    for (NodeId block = 0; block < n; block += kBlock) {
        const NodeId stride = random.below(kBlock) | 1U;
        const NodeId offset = random.below(kBlock);
        for (NodeId i = 0; i < kBlock; ++i) {
            const NodeId v = block + (offset + i * stride) % kBlock;
            if (v >= n || members_[v].clustered) continue;
            NodeId best = v;
            float best_rating = 0;
            for (ArcId a = graph.first_out[v], end = graph.first_out[v + 1]; a < end; ++a) {
                const NodeId w = graph.head[a];
                const bool fits = cluster_mass_[leader_[w]] + graph.mass[v] <= max_mass;
                const float rating =
                    static_cast<float>(graph.arc_weight[a] * Cost{fits}) * members_[leader_[w]].attraction;
                best = rating > best_rating ? w : best;
                best_rating = std::max(rating, best_rating);
            }
            if (best == v) continue;
            const NodeId leader = leader_[v] = leader_[best];
            cluster_mass_[leader] += graph.mass[v];
            cluster_size_[leader] += cluster_size_[v];
            members_[leader] = {1 / cluster_size_[leader], true};
            members_[v].clustered = true;
        }
    }
}

}  // namespace roadcut
