#include "cch_order/dissection/cell_problem.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "separator/tune.h"
namespace roadcut {
namespace {

/// A block of nearly the whole cell would make the recursion as deep as the cell is large.
constexpr double kMaxCellImbalance = 0.9;

WeightedGraph inner_graph(const Cell& cell, double boundary_share) {
    WeightedGraph graph;
    graph.first_out.resize(cell.node_count() + 1);
    graph.head.resize(cell.arc_count());
    graph.mass = cell.mass;
    boundary_share *= 1 + TUNE(bn, 400) / (cell.node_count() + 100);
    const ArcId leaving = static_cast<ArcId>(std::count_if(cell.head.begin(), cell.head.end(), [&](NodeId w) { return !cell.is_inner(w); }));
    const auto per_leaving_arc = static_cast<Mass>(boundary_share * static_cast<double>(graph.total_mass()) / (leaving + TUNE(bsm, 4)));
    ArcId end = 0;
    const auto per_arc = static_cast<Mass>(TUNE(kshare, 0.4) * static_cast<double>(graph.total_mass()) / cell.arc_count());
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
    CellProblem problem{inner_graph(cell, parameters.boundary_share), parameters.separator};
    problem.parameters.imbalance = std::min(problem.parameters.imbalance, kMaxCellImbalance);
    if (cell.node_count() < parameters.full_effort_nodes) {
        // A try costs as much as the cell is large, and its gain grows with the separator: about the square root.
        const double share = std::pow(static_cast<double>(cell.node_count()) / parameters.full_effort_nodes, TUNE(epow, 0.4));
        InitialParameters& initial = problem.parameters.initial;
        initial.tries = static_cast<std::uint32_t>(std::ceil(share * initial.tries));
        initial.survivors = static_cast<std::uint32_t>(std::ceil(share * initial.survivors));
    }
    return problem;
}

}  // namespace roadcut
