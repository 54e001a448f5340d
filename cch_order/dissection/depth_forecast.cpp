#include "cch_order/dissection/depth_forecast.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cch_order/dissection/cell_problem.h"
#include "separator/initial/clustering.h"

namespace roadcut {
namespace {

/// Larger clusters than a thirtieth of the cell say little about any one place.
constexpr NodeId kCoarsestClusters = 30;

/// A node's search passes the separators around it at every scale. The borders of its ever larger clusters are a
/// cheap stand-in for these. The result is in no particular unit.
std::vector<float> forecast_depths(const Cell& cell, Random& random) {
    WeightedGraph graph = inner_graph(cell);
    graph.mass.assign(graph.node_count(), 1);
    Hierarchy hierarchy;
    Clusterer().coarsen(graph, kCoarsestClusters, random, hierarchy);
    std::vector<float> coarser;
    for (std::size_t level = hierarchy.depth() + 1; level-- > 0;) {
        const WeightedGraph& clusters = hierarchy.graph(level);
        const float mean_size = static_cast<float>(graph.node_count()) / static_cast<float>(clusters.node_count());
        std::vector<float> depth(clusters.node_count());
        for (NodeId v = 0; v < depth.size(); ++v) {
            const auto weights = clusters.arc_weight.begin();
            const Cost border =
                std::accumulate(weights + clusters.first_out[v], weights + clusters.first_out[v + 1], 0);
            // A cluster's size is partly chance, so its border is scaled to that of the mean size.
            const float size = std::max(static_cast<float>(clusters.cost[v]), mean_size / 2);
            depth[v] = static_cast<float>(border) * std::sqrt(mean_size / size);
            if (!coarser.empty()) depth[v] += coarser[hierarchy.coarse_of(level)[v]];
        }
        coarser = std::move(depth);
    }
    return coarser;
}

/// A high power leaves the weight to the deepest places alone.
double eighth_power(double x) {
    for (int i = 0; i < 3; ++i) x *= x;
    return x;
}

}  // namespace

void add_depth_mass(Cell& cell, double share, Random& random) {
    if (share == 0 || cell.node_count() <= kCoarsestClusters) return;
    const std::vector<float> depth = forecast_depths(cell, random);
    double total = 1;
    for (const float each : depth) total += eighth_power(each);
    const double scale = share * static_cast<double>(cell.total_mass()) / total;
    for (NodeId v = 0; v < depth.size(); ++v) cell.mass[v] += static_cast<Mass>(scale * eighth_power(depth[v]));
}

}  // namespace roadcut
