#include "cch_order/dissection/dissector.h"

#include <numeric>

#include "cch_order/dissection/depth_forecast.h"
#include "cch_order/dissection/minimum_degree.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

/// The subcells of a smaller cell are not worth tasks.
constexpr NodeId kParallelCellNodes = 300;

/// All orders of a clique cost the same.
bool is_clique(const Graph& graph) {
    return graph.arc_count() == std::uint64_t{graph.node_count()} * (graph.node_count() - 1);
}

}  // namespace

Order Dissector::dissect(const Cell& cell, const DissectionParameters& parameters, Seed seed, double share) {
    const Subcells components = Subcells::components(cell, {});
    return assemble(components, components.extract_all(), {}, share,
                    [&](Cell component, std::size_t i, double subshare) {
                        Random random(derive_seed(seed, i));
                        if (component.node_count() > parameters.tiny_cell_nodes)
                            add_depth_mass(component, parameters.depth_share, random);
                        const CellSize top = size_of(component);
                        return dissect_connected(std::move(component), parameters, top, random.next(), subshare);
                    });
}

Order Dissector::assemble(const Subcells& subcells, std::vector<Cell> cells, std::span<const NodeId> separator,
                          double share, const SubcellOrderer& order_subcell) {
    Order order(subcells.offset(subcells.count()));
    order.insert(order.end(), separator.begin(), separator.end());
    const auto share_of = [&](std::size_t group) {
        return share * dissection_work(static_cast<double>(subcells.members(group).size())) /
               dissection_work(static_cast<double>(order.size()));
    };
    double own_share = share;
    for (std::size_t group = 0; group < subcells.count(); ++group) own_share -= share_of(group);
    progress_.advance(own_share);
    run_tasks_if(order.size() >= kParallelCellNodes, subcells.count(), [&](std::size_t group) {
        const std::span<const NodeId> members = subcells.members(group);
        NodeId rank = subcells.offset(group);
        for (const NodeId v : order_subcell(std::move(cells[group]), group, share_of(group)))
            order[rank++] = members[v];
    });
    return order;
}

Order Dissector::dissect_connected(Cell cell, const DissectionParameters& parameters, const CellSize& top, Seed seed,
                                   double share) {
    if (cell.node_count() <= std::min(parameters.tiny_cell_nodes, kMaxMinimumDegreeNodes)) {
        progress_.advance(share);
        return minimum_degree_order(cell);
    }
    std::vector<NodeId> separator;
    if (const CellProblem problem = cell_problem(cell, parameters, top); is_clique(problem.graph)) {
        separator.resize(cell.node_count());
        std::iota(separator.begin(), separator.end(), 0);
    } else {
        separator = lsflow_.separate(problem.graph, problem.parameters, derive_seed(seed, kNoNode)).separator;
    }
    const Subcells subcells = Subcells::components(cell, separator);
    std::vector<Cell> cells = subcells.extract_all();
    // With many threads, the cells of all levels would otherwise be in memory at once.
    cell = {};
    return assemble(subcells, std::move(cells), separator, share, [&](Cell subcell, std::size_t i, double subshare) {
        return dissect_connected(std::move(subcell), parameters, top, derive_seed(seed, i), subshare);
    });
}

}  // namespace roadcut
