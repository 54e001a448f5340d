#include "separator/initial/edge_bisection.h"

#include "separator/selection.h"

#include <cassert>

namespace roadcut {

std::vector<Bisection> EdgeBisector::bisect(const WeightedGraph& graph, const Objective& objective,
                                            const InitialParameters& parameters, std::uint32_t tries, Random& random) {
    assert(graph.node_count() > 0 && tries > 0);
    coarsen(graph, parameters.coarsest_nodes, random);
    std::vector<Bisection> bisections;
    bisections.reserve(tries);
    const NodeId starts = hierarchy_.coarsest().node_count();
    const NodeId first_start = random.below(starts);
    tries = std::min(tries, starts);
    for (std::uint32_t i = 0; i < tries; ++i) {
        const auto start = static_cast<NodeId>((first_start + std::uint64_t{i} * starts / tries) % starts);
        bisections.push_back(fm_.grow(hierarchy_.coarsest(), objective, start));
    }
    uncoarsen(objective, parameters, bisections);
    return bisections;
}

const WeightedGraph& EdgeBisector::coarsen(const WeightedGraph& graph, NodeId coarsest_nodes, Random& random) {
    clusterer_.coarsen(graph, coarsest_nodes, random, hierarchy_);
    return hierarchy_.coarsest();
}

void EdgeBisector::uncoarsen(const Objective& objective, const InitialParameters& parameters,
                             std::vector<Bisection>& bisections) {
    const std::size_t tries = bisections.size();
    const std::size_t survivors = std::min<std::size_t>(parameters.survivors, tries);
    for (std::size_t level = hierarchy_.depth();; --level) {
        const WeightedGraph& current = hierarchy_.graph(level);
        for (Bisection& bisection : bisections) fm_.refine(current, objective, parameters.patience, bisection);
        const std::size_t going_on = survivors + (tries - survivors) * level / (2 * (hierarchy_.depth() + 1));
        keep_best_dissimilar(current, objective, going_on, bisections);
        if (level == 0) return;
        for (Bisection& bisection : bisections) project_to(level - 1, bisection);
    }
}

void EdgeBisector::project_to(std::size_t level, Bisection& bisection) const {
    // A fine node can only be on the boundary if its coarse node is, so the flag travels with the part.
    constexpr Part kOnBoundary = 2;
    for (const NodeId v : bisection.boundary) bisection.part[v] |= kOnBoundary;
    bisection.part = hierarchy_.project_to(level, bisection.part);
    bisection.boundary.clear();
    for (NodeId v = 0; v < bisection.part.size(); ++v) {
        if (bisection.part[v] < kOnBoundary) continue;
        bisection.part[v] ^= kOnBoundary;
        bisection.boundary.push_back(v);
    }
}

}  // namespace roadcut
