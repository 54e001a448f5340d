#include "separator/initial/clustering.h"

#include <algorithm>
#include <cmath>

namespace roadcut {
namespace {

/// A cluster may be this many times as heavy as the average node of the coarsest graph.
constexpr Mass kMaxClusterFactor = 3;
/// Sizes are spread by up to this share, so that each hierarchy is another.
constexpr float kSizeNoise = 0.3F;

/// Ranges of ids are clustered side by side, each on its own. That only works where neighbours have close ids, as
/// they do in the cells of a dissection.
IdRanges ranges_for(const WeightedGraph& graph) {
    constexpr ArcId kSamples = 256;
    const IdRanges ranges(graph.node_count(), kNodesPerTask);
    if (ranges.size() == 1) return ranges;
    const NodeId near = ranges.begin(1) / 8;
    ArcId far = 0;
    for (std::uint64_t i = 0; i < kSamples; ++i) {
        const auto v = static_cast<NodeId>(graph.node_count() * i / kSamples);
        far +=
            std::ranges::any_of(graph.neighbours(v), [&](NodeId w) { return std::max(v, w) - std::min(v, w) > near; })
                ? 1U
                : 0U;
    }
    return far <= kSamples / 4 ? ranges : IdRanges(graph.node_count(), kNoNode);
}

}  // namespace

void Clusterer::coarsen(const WeightedGraph& graph, NodeId coarsest_nodes, Random& random, Hierarchy& hierarchy) {
    hierarchy.reset(graph);
    const Mass max_mass = kMaxClusterFactor * (graph.total_mass() / coarsest_nodes + 1);
    while (hierarchy.coarsest().node_count() > coarsest_nodes) {
        const WeightedGraph& finer = hierarchy.coarsest();
        find_clusters(finer, ranges_for(finer), max_mass, random.next());
        if (!hierarchy.contract(leader_)) break;
    }
}

void Clusterer::find_clusters(const WeightedGraph& graph, const IdRanges& ranges, Mass max_mass, Seed seed) {
    leader_.resize(graph.node_count());
    cluster_mass_ = graph.mass;
    cluster_size_.resize(graph.node_count());
    members_.resize(graph.node_count());
    ranges.run([&](std::size_t range, NodeId begin, NodeId end) {
        cluster_range(graph, begin, end, max_mass, Random(derive_seed(seed, range)));
    });
}

void Clusterer::cluster_range(const WeightedGraph& graph, NodeId begin, NodeId end, Mass max_mass, Random random) {
    for (NodeId v = begin; v < end; ++v) {
        leader_[v] = v;
        // The root, since a cluster's ties grow like its perimeter.
        const float size = std::sqrt(static_cast<float>(std::max(graph.cost[v], 1)));
        cluster_size_[v] = size * (1 + kSizeNoise * static_cast<float>(random.fraction()));
        members_[v] = {1 / cluster_size_[v], false};
    }
    // Nodes are visited in a scrambled order within blocks that fit the cache.
    constexpr NodeId kBlock = 64;
    for (NodeId block = begin; block < end; block += kBlock) {
        const NodeId stride = random.below(kBlock) | 1U;
        const NodeId offset = random.below(kBlock);
        for (NodeId i = 0; i < kBlock; ++i) {
            const NodeId v = block + (offset + i * stride) % kBlock;
            if (v >= end || members_[v].clustered) continue;
            NodeId best = v;
            float best_rating = 0;
            for (ArcId a = graph.first_out[v], last = graph.first_out[v + 1]; a < last; ++a) {
                const NodeId w = graph.head[a];
                if (w - begin >= end - begin) continue;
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
