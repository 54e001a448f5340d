#include "cch_order/dissection/cell_problem.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cch_order/tree/elimination_tree.h"
#include "separator/initial/clustering.h"
#include "separator/support/large_arrays.h"

namespace roadcut {
namespace {

/// A block of nearly the whole cell would make the recursion as deep as the cell is large.
constexpr double kMaxCellImbalance = 0.9;

/// A small cell with most of the demand gets up to this many times the effort of the topmost one.
constexpr double kMaxEffort = 3;
/// The lightest cells keep this much of the corridor, since wide corridors gain more than tries do.
constexpr double kLeastCorridor = 0.7;
/// The sweep of a small cell sees most of what another try could find. So the smallest keep only this share of their
/// tries, and it grows by 1 for so many nodes.
constexpr double kLeastTries = 0.3;
constexpr double kNodesForAllTries = 2'000;
/// A cell that gets more survivors than its share needs this many tries for each.
constexpr std::uint32_t kTriesPerSurvivor = 12;

/// Triangles are made in the small cells, so the boundary counts up to five times as much there.
double boundary_factor(const Cell& cell) { return 1 + 400.0 / (cell.node_count() + 100); }

void add_boundary_mass(const Cell& cell, double share, double total, WeightedGraph& graph) {
    // With a few arcs more, so that a boundary of one or two does not get the whole share.
    const double leaving = 4.0 + cell.arc_count() - graph.arc_count();
    const auto per_leaving_arc = static_cast<Mass>(share * boundary_factor(cell) * total / leaving);
    for_each_id(cell.node_count(),
                [&](NodeId v) { graph.mass[v] += per_leaving_arc * (cell.degree(v) - graph.degree(v)); });
}

/// A try costs as much as the cell is large. Its gain grows with the queries that end in the cell, and with the
/// separator: about the root of the size.
void scale_effort(const CellSize& size, const CellSize& top, SeparatorParameters& parameters) {
    const double share = std::min(size.mass / top.mass / std::sqrt(size.nodes / top.nodes), kMaxEffort);
    const double tries_share = share * std::min(kLeastTries + size.nodes / kNodesForAllTries, 1.0);
    InitialParameters& initial = parameters.initial;
    initial.tries = std::max(static_cast<std::uint32_t>(std::ceil(tries_share * initial.tries)), 1U);
    initial.survivors = std::max(static_cast<std::uint32_t>(std::lround(share * initial.survivors)), 1U);
    parameters.sweep.corridor_share *= std::min(kLeastCorridor + share, 1.0);
}

/// All queries pass the topmost separator, and in a large map the best one often lies far from every bisection.
void widen_top_corridor(double nodes, SweepParameters& sweep) {
    constexpr double kShareOfNodes = 0.075;
    constexpr double kMostFactor = 3;
    const double usual = sweep.corridor_nodes;
    sweep.corridor_nodes = static_cast<NodeId>(std::clamp(kShareOfNodes * nodes, usual, kMostFactor * usual));
}

/// A sweep runs on one thread, so a large cell's corridor is cut short. It gets as many sweeps, around different
/// separators, as would fit into the corridor that it deserves.
void add_sweeps(double nodes, std::uint32_t most_sweeps, SeparatorParameters& parameters) {
    const double fitting = parameters.sweep.corridor_share * nodes / 2 / parameters.sweep.corridor_nodes;
    const auto sweeps = static_cast<std::uint32_t>(std::lround(std::min<double>(fitting, most_sweeps)));
    InitialParameters& initial = parameters.initial;
    if (sweeps <= initial.survivors) return;
    initial.survivors = sweeps;
    initial.tries = std::max(initial.tries, kTriesPerSurvivor * sweeps);
}

/// Larger clusters than a thirtieth of the cell say little about any one place.
constexpr NodeId kCoarsestClusters = 30;

/// A node's search passes the separators around it at every scale. The borders of its ever larger clusters are a
/// cheap stand-in for these. The result is in no particular unit.
std::vector<float> forecast_depths(const Hierarchy& hierarchy) {
    const WeightedGraph& graph = hierarchy.graph(0);
    std::vector<float> coarser;
    for (std::size_t level = hierarchy.depth() + 1; level-- > 0;) {
        const WeightedGraph& clusters = hierarchy.graph(level);
        const float mean_size = static_cast<float>(graph.node_count()) / static_cast<float>(clusters.node_count());
        std::vector<float> depth(clusters.node_count());
        for_each_id(depth.size(), [&](NodeId v) {
            const auto weights = clusters.arc_weight.begin();
            const Cost border =
                std::accumulate(weights + clusters.first_out[v], weights + clusters.first_out[v + 1], 0);
            // A cluster's size is partly chance, so its border is scaled to that of the mean size.
            const float size = std::max(static_cast<float>(clusters.cost[v]), mean_size / 2);
            depth[v] = static_cast<float>(border) * std::sqrt(mean_size / size);
            if (!coarser.empty()) depth[v] += coarser[hierarchy.coarse_of(level)[v]];
        });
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
    const NodeId n = cell.node_count();
    const auto leaves = [n](NodeId w) { return w >= n; };
    const auto first_head = [&](NodeId v) { return cell.head.begin() + cell.first_out[v]; };
    const IdRanges ranges(n, kNodesPerTask);
    std::array<ArcId, IdRanges::kMostRanges + 1> left_before{};
    ranges.run([&](std::size_t range, NodeId begin, NodeId end) {
        left_before[range + 1] = static_cast<ArcId>(std::count_if(first_head(begin), first_head(end), leaves));
    });
    std::partial_sum(left_before.begin(), left_before.end(), left_before.begin());
    const ArcId arcs = cell.arc_count() - left_before.back();

    WeightedGraph graph;
    run_each_if(
        n >= kParallelFillNodes, [&] { resize_large(graph.head, arcs); }, [&] { resize_large(graph.arc_weight, arcs); },
        [&] { copy_large(cell.mass, graph.mass); },
        [&] {
            resize_large(graph.first_out, n + 1);
            resize_large(graph.cost, n);
        },
        [&] { copy_large(cell.cluster, graph.cluster); });
    graph.first_out[n] = arcs;
    ranges.run([&](std::size_t range, NodeId v, NodeId end) {
        std::fill(graph.cost.begin() + v, graph.cost.begin() + end, 1);
        std::fill(graph.arc_weight.begin() + (cell.first_out[v] - left_before[range]),
                  graph.arc_weight.begin() + (cell.first_out[end] - left_before[range + 1]), 1);
        // All between two arcs that leave is copied at once.
        ArcId left = left_before[range];
        for (auto from = first_head(v);; ++left) {
            const auto to = std::find_if(from, first_head(end), leaves);
            std::copy(from, to, graph.head.begin() + (from - cell.head.begin() - left));
            for (; v < end && first_head(v) <= to; ++v) graph.first_out[v] = cell.first_out[v] - left;
            if (to == first_head(end)) return;
            from = to + 1;
        }
    });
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
    if (parameters.scale_effort) scale_effort(size, top, problem.parameters);
    if (size.nodes >= top.nodes) widen_top_corridor(size.nodes, problem.parameters.sweep);
    add_sweeps(size.nodes, parameters.large_cell_sweeps, problem.parameters);
    if (cell.node_count() < parameters.localized_search_nodes) problem.parameters.local_search.subset_size = 0;
    return problem;
}

CellClusters::CellClusters(const Cell& cell, Random& random) : graph_(inner_graph(cell)) {
    for_each_id(graph_.node_count(), [&](NodeId v) { graph_.mass[v] = 1; });
    Clusterer().coarsen(graph_, kCoarsestClusters, random, hierarchy_);
}

void CellClusters::add_depth_mass(double share, Cell& cell) const {
    if (share == 0 || cell.node_count() <= kCoarsestClusters) return;
    const std::vector<float> depth = forecast_depths(hierarchy_);
    double total = 1;
    for (const float each : depth) total += eighth_power(each);
    const double scale = share * static_cast<double>(cell.total_mass()) / total;
    for (NodeId v = 0; v < depth.size(); ++v) cell.mass[v] += static_cast<Mass>(scale * eighth_power(depth[v]));
}

std::vector<NodeId> CellClusters::labels(std::size_t level) const {
    std::vector<NodeId> label(graph_.node_count());
    IdRanges(label.size(), kNodesPerTask).run([&](std::size_t, NodeId begin, NodeId end) {
        std::iota(label.begin() + begin, label.begin() + end, begin);
        for (std::size_t finer = 0; finer < std::min(level, hierarchy_.depth()); ++finer) {
            const std::span<const NodeId> coarse_of = hierarchy_.coarse_of(finer);
            for (NodeId v = begin; v < end; ++v) label[v] = coarse_of[label[v]];
        }
    });
    return label;
}

std::vector<NodeId> CellClusters::nodes_by_cluster() const {
    // A cluster's cost is the number of its nodes. From the top down, each shares out its places among its members.
    const std::vector<Cost>& top_size = hierarchy_.coarsest().cost;
    std::vector<NodeId> first_place(top_size.size());
    std::exclusive_scan(top_size.begin(), top_size.end(), first_place.begin(), 0);
    for (std::size_t level = hierarchy_.depth(); level-- > 0;) {
        const std::vector<Cost>& size = hierarchy_.graph(level).cost;
        const std::span<const NodeId> coarse_of = hierarchy_.coarse_of(level);
        std::vector<NodeId> finer = large_vector<NodeId>(size.size());
        for (NodeId v = 0; v < size.size(); ++v) {
            finer[v] = first_place[coarse_of[v]];
            first_place[coarse_of[v]] += static_cast<NodeId>(size[v]);
        }
        first_place = std::move(finer);
    }
    return invert_permutation(first_place);
}

}  // namespace roadcut
