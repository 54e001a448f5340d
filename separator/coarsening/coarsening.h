#pragma once

#include <algorithm>
#include <cmath>

#include "separator/coarsening/hierarchy.h"
#include "separator/graph/graph.h"
#include "separator/parameters.h"
#include "separator/support/random.h"

namespace roadcut {

/// How much sense it makes to contract an edge of this weight between nodes of these degrees.
inline float rate_edge(EdgeRating rating, Cost weight, NodeId degree_u, NodeId degree_v) {
    const auto omega = static_cast<float>(weight);
    const float degrees = static_cast<float>(degree_u) * static_cast<float>(degree_v);
    switch (rating) {
        case EdgeRating::kExpStar:
            return omega / degrees;
        case EdgeRating::kExpStarStar:
            return omega * omega / degrees;
        case EdgeRating::kMax:
            return 1 / static_cast<float>(std::max(degree_u, degree_v));
        case EdgeRating::kLog:
            // An isolated edge has log 1 = 0; it rates like the best of the others.
            return 1 / std::log(std::max(degrees, 2.0F));
    }
    return 0;
}

/// Contracts rated GPA matchings until the graph is below the limit or stops shrinking.
///
/// If `part` is not empty, only nodes of the same part are merged, so that the separator survives for a V-cycle,
/// and `part` becomes that of the coarsest graph.
void coarsen(const WeightedGraph& graph, const CoarseningParameters& parameters, Random& random,
             std::vector<Part>& part, Hierarchy& hierarchy);

}  // namespace roadcut
