#include "cch_order/presets.h"

#include <algorithm>

namespace roadcut {
namespace {

constexpr NodeId kWideCorridorNodes = 30'000;

// The values are tuned on the benchmark's road graphs. Where a choice hardly mattered, the cheaper one stands.
OrderParameters lsflow_preset() {
    OrderParameters parameters;
    // Search nodes are the hardest figure to move, so they weigh most.
    parameters.weights = {.search_nodes = 12, .search_arcs = 1.5, .arcs = 0.5, .triangles = 0.5, .deepest_search = 5};
    parameters.reduction.degree_3_depth = 3;

    DissectionParameters& dissection = parameters.dissection;
    dissection.scale_effort = true;
    dissection.cluster_rounds = 2;
    // In smaller cells, the sweep's corridor covers all that a localized search could reach.
    dissection.localized_search_nodes = 2'000;
    dissection.tiny_cell_nodes = 64;
    // The first saves triangles, and the second shortens the deepest search.
    dissection.boundary_share = 0.1;
    dissection.depth_share = 0.25;
    dissection.demand_imbalance = 0.2;

    SeparatorParameters& separator = dissection.separator;
    separator.goal = Goal::kSparsest;
    separator.imbalance = 0.6;
    separator.balance_bias = 0.4;
    // The reductions have coarsened the graph without losing a separator, and the bisections coarsen it further.
    separator.coarsening.limit = kNoNode;
    separator.v_cycles = 1;
    // Regrouping mends most of what more tries would avoid.
    separator.initial = {.tries = 48,
                         .tries_per_hierarchy = 8,
                         .survivors = 2,
                         .shared_shrink = 6,
                         .coarsest_nodes = 40,
                         .patience = 10};
    // The sweep finds what longer searches and a more balanced cover would.
    separator.local_search.patience = 10;
    separator.flow.balance_orders = 0;
    // The largest sweeps are most of the longest sequential chain. Several short ones run side by side.
    separator.sweep = {.rounds = 1, .corridor_share = 0.85, .corridor_nodes = 10'000};
    dissection.large_cell_sweeps = 4;

    parameters.kernel_polish.regrouping = {.passes = 2, .least_nodes = 24, .work_per_node = 15};
    parameters.turn_polish = {.sweeps = 4, .slack = 0.5};
    return parameters;
}

OrderParameters fast_preset() {
    OrderParameters parameters = lsflow_preset();
    parameters.weights.search_nodes = 10;
    DissectionParameters& dissection = parameters.dissection;
    // With less polish, the dissection must see to the triangles and the deepest search.
    dissection.boundary_share = 0.15;
    dissection.depth_share = 0.4;
    dissection.large_cell_sweeps = 1;
    dissection.separator.initial = {.tries = 12, .tries_per_hierarchy = 12, .coarsest_nodes = 30, .patience = 10};
    dissection.separator.sweep.corridor_share = 0.7;
    parameters.kernel_polish.regrouping = {.passes = 2, .least_nodes = 60, .work_per_node = 8};
    parameters.turn_polish = {.sweeps = 2, .slack = 0};
    return parameters;
}

OrderParameters best_preset() {
    OrderParameters parameters = lsflow_preset();
    // Contests win enough search nodes to spend some on the other figures.
    parameters.weights.search_nodes = 5;
    parameters.weights.arcs = 1;
    parameters.weights.deepest_search = 1.5;
    parameters.dissection.boundary_share = 0.15;
    parameters.dissection.depth_share = 0.4;
    // Rivals give the variety that more sweeps would, and keep the threads busy.
    parameters.dissection.large_cell_sweeps = 1;
    parameters.dissection.separator.sweep.corridor_nodes = kWideCorridorNodes;
    parameters.dissection.separator.initial.tries = 24;
    parameters.dissection.separator.initial.survivors = 1;
    parameters.contest = {.rivals = 2, .least_mass_share = 0.04};
    parameters.polish = {
        .sweeps = 4, .slack = 0.5, .regrouping = {.passes = 1, .least_nodes = 16, .work_per_node = 30}};
    parameters.turn_polish = {.sweeps = 8, .slack = 1};
    return parameters;
}

}  // namespace

OrderParameters preset_parameters(Preset preset) {
    if (preset == Preset::kFast) return fast_preset();
    if (preset == Preset::kPaper) return without_additions(OrderParameters{});
    return preset == Preset::kBest ? best_preset() : lsflow_preset();
}

OrderParameters fitted_to_demand(OrderParameters parameters, const Cell& whole) {
    if (!parameters.demand.has_effect()) return parameters;
    // Twice the share of the mass that would have to move to make all nodes alike. Real logs reach the limit of 1.
    double surplus = 0;
    for (const Mass mass : whole.mass) surplus += static_cast<double>(std::max<Mass>(mass - kNodeMass, 0));
    const double uneven = std::min(2 * surplus / static_cast<double>(whole.total_mass()), 1.0);

    DissectionParameters& dissection = parameters.dissection;
    dissection.separator.imbalance += uneven * dissection.demand_imbalance;
    dissection.depth_share *= 1 - uneven;
    // Light cells are left large, and their boundaries are then most of what random pairs search.
    dissection.boundary_share *= 1 + 0.6 * uneven;
    // Where mass is thin, a cut must move far to shift the balance. That is worth a longer sequential chain.
    NodeId& corridor_nodes = dissection.separator.sweep.corridor_nodes;
    corridor_nodes = std::max(corridor_nodes, static_cast<NodeId>(uneven * kWideCorridorNodes));
    // Quiet places are meant to lie deep. In the busy ones, separators are few and large, so their arcs are the time.
    CostWeights& weights = parameters.weights;
    weights.deepest_search *= 1 - 0.7 * uneven;
    weights.search_arcs += uneven * (weights.search_nodes - weights.search_arcs);
    // The dissection's balance is a poorer guide here, so the exact cost has more to mend.
    PolishParameters& polish = parameters.kernel_polish;
    polish.regrouping.work_per_node *= 1 + uneven;
    if (polish.has_effect() && uneven > 0.5) polish.sweeps = std::max(polish.sweeps, 1U);
    return parameters;
}

DissectionParameters varied(DissectionParameters parameters, Random& random) {
    const auto between = [&](double low, double high) { return low + (high - low) * random.fraction(); };
    parameters.separator.balance_bias *= between(0, 2);
    parameters.separator.imbalance *= between(0.7, 1.3);
    parameters.boundary_share *= between(0.5, 2.5);
    parameters.depth_share *= between(0, 3);
    return parameters;
}

OrderParameters without_additions(const OrderParameters& parameters) {
    OrderParameters plain;
    plain.demand = parameters.demand;
    plain.reduction.enabled = false;
    plain.dissection.separator = without_additions(parameters.dissection.separator);
    // This is inside our stand-in for KaFFPa, whose tries would otherwise take half of all time.
    plain.dissection.separator.initial.shared_shrink = 8;
    plain.dissection.tiny_cell_nodes = 0;
    return plain;
}

}  // namespace roadcut
