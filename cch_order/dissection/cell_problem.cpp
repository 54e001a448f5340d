#include "cch_order/dissection/cell_problem.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "separator/initial/clustering.h"

namespace roadcut {
namespace {

/// A block of nearly the whole cell would make the recursion as deep as the cell is large.
constexpr double kMaxCellImbalance = 0.9;

/// A small cell with most of the demand gets up to this many times the effort of the topmost one.
constexpr double kMaxEffort = 3;
/// The lightest cells keep this much of the corridor, since wide corridors gain more than tries do.
constexpr double kLeastCorridor = 0.7;

/// Triangles are made in the small cells, so the boundary counts up to five times as much there.
double boundary_factor(const Cell& cell) { return 1 + 400.0 / (cell.node_count() + 100); }

void add_boundary_mass(const Cell& cell, double share, double total, WeightedGraph& graph) {
    // With a few arcs more, so that a boundary of one or two does not get the whole share.
    const double leaving = 4.0 + cell.arc_count() - graph.arc_count();
    const auto per_leaving_arc = static_cast<Mass>(share * boundary_factor(cell) * total / leaving);
    for (NodeId v = 0; v < cell.node_count(); ++v)
        graph.mass[v] += per_leaving_arc * (cell.degree(v) - graph.degree(v));
}

/// A try costs as much as the cell is large. Its gain grows with the queries that end in the cell, and with the
/// separator: about the root of the size.
void scale_effort(double mass_share, double node_share, SeparatorParameters& parameters) {
    const double share = std::min(mass_share / std::sqrt(node_share), kMaxEffort);
    InitialParameters& initial = parameters.initial;
    initial.tries = std::max(static_cast<std::uint32_t>(std::ceil(share * initial.tries)), 1U);
    initial.survivors = std::max(static_cast<std::uint32_t>(std::lround(share * initial.survivors)), 1U);
    parameters.sweep.corridor_share *= std::min(kLeastCorridor + share, 1.0);
}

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

WeightedGraph inner_graph(const Cell& cell) {
    WeightedGraph graph;
    graph.first_out.resize(cell.node_count() + 1);
    graph.head.resize(cell.arc_count());
    graph.mass = cell.mass;
    ArcId end = 0;
    for (NodeId v = 0, count = cell.node_count(); v < count; ++v) {
        for (const NodeId w : cell.neighbours(v)) {
            graph.head[end] = w;
            end += w < count ? 1U : 0U;
        }
        graph.first_out[v + 1] = end;
    }
    graph.head.resize(end);
    graph.arc_weight.assign(end, 1);
    graph.cost.assign(cell.node_count(), 1);
    return graph;
}

CellSize size_of(const Cell& cell) {
    return {static_cast<double>(cell.node_count()), static_cast<double>(cell.total_mass())};
}

CellProblem cell_problem(const Cell& cell, const DissectionParameters& parameters, const CellSize& top) {
    CellProblem problem{inner_graph(cell), parameters.separator};
    const CellSize size = size_of(cell);
    add_boundary_mass(cell, parameters.boundary_share, size.mass, problem.graph);
    problem.parameters.imbalance = std::min(problem.parameters.imbalance, kMaxCellImbalance);
    if (parameters.scale_effort) scale_effort(size.mass / top.mass, size.nodes / top.nodes, problem.parameters);
    if (cell.node_count() < parameters.localized_search_nodes) problem.parameters.local_search.subset_size = 0;
    return problem;
}

void add_depth_mass(Cell& cell, double share, Random& random) {
    if (share == 0 || cell.node_count() <= kCoarsestClusters) return;
    const std::vector<float> depth = forecast_depths(cell, random);
    double total = 1;
    for (const float each : depth) total += eighth_power(each);
    const double scale = share * static_cast<double>(cell.total_mass()) / total;
    for (NodeId v = 0; v < depth.size(); ++v) cell.mass[v] += static_cast<Mass>(scale * eighth_power(depth[v]));
}

}  // namespace roadcut
