#include "cch_order/dissection/cell_problem.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace roadcut {
namespace {

/// A block of nearly the whole cell would make the recursion as deep as the cell is large.
constexpr double kMaxCellImbalance = 0.9;

/// Triangles are made in the small cells, so the boundary counts up to five times as much there.
double boundary_factor(const Cell& cell) { return 1 + 400.0 / (cell.node_count() + 100); }

WeightedGraph inner_graph(const Cell& cell, const DissectionParameters& parameters) {
    WeightedGraph graph;
    graph.first_out.resize(cell.node_count() + 1);
    graph.head.resize(cell.arc_count());
    graph.mass = cell.mass;
    const auto total = static_cast<double>(graph.total_mass());
    // With a few arcs more, so that a boundary of one or two does not get the whole share.
    const auto leaving = 4 + std::ranges::count_if(cell.head, [&](NodeId w) { return !cell.is_inner(w); });
    const auto per_leaving_arc =
        static_cast<Mass>(parameters.boundary_share * boundary_factor(cell) * total / static_cast<double>(leaving));
    ArcId end = 0;
    const auto per_arc = static_cast<Mass>(parameters.density_share * total / (cell.arc_count() + 1));
    for (NodeId v = 0; v < cell.node_count(); ++v) {
        for (const NodeId w : cell.neighbours(v)) {
            graph.head[end] = w;
            end += cell.is_inner(w) ? 1U : 0U;
        }
        graph.first_out[v + 1] = end;
        graph.mass[v] += per_leaving_arc * (cell.degree(v) - graph.degree(v)) + per_arc * cell.degree(v);
    }
    graph.head.resize(end);
    graph.arc_weight.assign(end, 1);
    graph.cost.assign(cell.node_count(), 1);
    return graph;
}

}  // namespace

CellProblem cell_problem(const Cell& cell, const DissectionParameters& parameters) {
    CellProblem problem{inner_graph(cell, parameters), parameters.separator};
    problem.parameters.imbalance = std::min(problem.parameters.imbalance, kMaxCellImbalance);
    if (cell.node_count() < parameters.full_effort_nodes) {
        // A try costs as much as the cell is large, and its gain grows with the separator: about the square root.
        const double share = std::sqrt(static_cast<double>(cell.node_count()) / parameters.full_effort_nodes);
        InitialParameters& initial = problem.parameters.initial;
        initial.tries = static_cast<std::uint32_t>(std::ceil(share * initial.tries));
        initial.survivors = static_cast<std::uint32_t>(std::ceil(share * initial.survivors));
    }
    return problem;
}

}  // namespace roadcut
