#include "cch_order/presets.h"

namespace roadcut {
namespace {

// The values are tuned on the benchmark's road graphs. Where a choice hardly mattered, the cheaper one stands.
OrderParameters lsflow_preset() {
    OrderParameters parameters;
    parameters.reduction.degree_3_rounds = 3;
    DissectionParameters& dissection = parameters.dissection;
    dissection.full_effort_nodes = 20'000;
    dissection.tiny_cell_nodes = 32;
    // More of the first saves triangles, and more of the second shortens the deepest search. Both cost search nodes.
    dissection.boundary_share = 0.1;
    dissection.density_share = 0.8;
    SeparatorParameters& separator = dissection.separator;
    separator.goal = Goal::kSparsest;
    separator.imbalance = 0.6;
    // The reductions have coarsened the graph without losing a separator, and the bisections coarsen it further.
    separator.coarsening.limit = kNoNode;
    separator.v_cycles = 1;
    separator.initial = {.tries = 80, .tries_per_hierarchy = 4, .survivors = 6, .patience = 20};
    // The sweep finds what longer searches and a more balanced cover would.
    separator.local_search = {.subset_size = 0, .patience = 10};
    separator.flow.balance_orders = 0;
    separator.sweep = {.rounds = 1, .corridor_share = 0.85, .corridor_nodes = 30'000};
    parameters.polish = {.sweeps = 4, .slack = 0.5};
    return parameters;
}

OrderParameters fast_preset() {
    OrderParameters parameters = lsflow_preset();
    parameters.dissection.tiny_cell_nodes = 48;
    SeparatorParameters& separator = parameters.dissection.separator;
    separator.initial.tries = 16;
    separator.initial.tries_per_hierarchy = 8;
    separator.initial.survivors = 2;
    separator.sweep.corridor_share = 0.6;
    parameters.polish = {.sweeps = 2, .slack = 0};
    return parameters;
}

OrderParameters best_preset() {
    OrderParameters parameters = lsflow_preset();
    // Contests weigh the outcome itself, so the mass needs less of a nudge.
    parameters.dissection.density_share = 0.6;
    parameters.contest = {.rivals = 3, .search = parameters.dissection};
    parameters.contest.search.full_effort_nodes = 5'000;
    parameters.dissection.separator.initial.tries = 40;
    parameters.dissection.separator.initial.survivors = 4;
    parameters.polish = {.sweeps = 8, .slack = 1};
    return parameters;
}

}  // namespace

OrderParameters preset_parameters(Preset preset) {
    if (preset == Preset::kFast) return fast_preset();
    if (preset == Preset::kPaper) return without_additions(OrderParameters{});
    return preset == Preset::kBest ? best_preset() : lsflow_preset();
}

OrderParameters without_additions(const OrderParameters& parameters) {
    OrderParameters plain;
    plain.demand = parameters.demand;
    plain.reduction.enabled = false;
    plain.dissection.separator = without_additions(parameters.dissection.separator);
    plain.dissection.tiny_cell_nodes = 0;
    return plain;
}

}  // namespace roadcut
