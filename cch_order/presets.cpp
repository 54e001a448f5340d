#include "cch_order/presets.h"

#include "separator/tune.h"
namespace roadcut {
#define U(n, v) std::uint32_t(TUNE(n, v))
namespace {

OrderParameters lsflow_preset() {
    OrderParameters parameters;
    parameters.reduction.degree_3_rounds = U(d3, 3);
    DissectionParameters& dissection = parameters.dissection;
    dissection.full_effort_nodes = U(full, 75'000);
    dissection.tiny_cell_nodes = U(tiny, 32);
    dissection.boundary_share = TUNE(bshare, 0.1);
    dissection.density_share = TUNE(kshare, 0.6);
    SeparatorParameters& separator = dissection.separator;
    separator.goal = Goal::kSparsest;
    separator.imbalance = TUNE(imb, 0.7);
    separator.balance_bias = TUNE(bias, 0.45);
    // The reductions have coarsened the graph without losing a separator, and the bisections coarsen it further.
    separator.coarsening.limit = kNoNode;
    separator.v_cycles = 1;
    separator.initial = {
        .tries = U(tries, 160), .tries_per_hierarchy = U(tph, 4), .survivors = U(surv, 16), .patience = 20};
    separator.local_search = {.subset_size = 0, .patience = 10};
    separator.flow.balance_orders = 0;
    separator.sweep = {
        .rounds = U(rounds, 1), .corridor_share = TUNE(share, 0.92), .corridor_nodes = U(cnodes, 50'000)};
    parameters.polish = {.sweeps = 4, .slack = TUNE(slack, 0.5)};
    return parameters;
}

/// Few tries, and narrower corridors.
DissectionParameters quick_dissection() {
    DissectionParameters dissection = lsflow_preset().dissection;
    dissection.tiny_cell_nodes = U(ftiny, 48);
    dissection.separator.initial.tries = U(ftries, 48);
    dissection.separator.initial.tries_per_hierarchy = U(ftph, 8);
    dissection.separator.initial.survivors = U(fsurv, 3);
    dissection.separator.sweep.corridor_share = TUNE(fshare, 0.75);
    return dissection;
}

OrderParameters fast_preset() {
    OrderParameters parameters = lsflow_preset();
    parameters.dissection = quick_dissection();
    parameters.polish = {.sweeps = 2, .slack = 0};
    return parameters;
}

OrderParameters best_preset() {
    OrderParameters parameters = lsflow_preset();
    parameters.contest = {.rivals = U(rivals, 4), .search = parameters.dissection};
    parameters.contest.search.full_effort_nodes = U(cfull, 5'000);
    parameters.contest.search.tiny_cell_nodes = U(ctiny, 32);
    parameters.dissection = quick_dissection();
    parameters.polish = {.sweeps = 8, .slack = 1};
    return parameters;
}

}  // namespace

OrderParameters preset_parameters(Preset preset) {
    if (preset == Preset::kFast) return fast_preset();
    return preset == Preset::kBest ? best_preset() : lsflow_preset();
}

OrderParameters without_additions(const OrderParameters& parameters) {
    OrderParameters plain;
    plain.reduction.enabled = false;
    plain.dissection.separator = without_additions(parameters.dissection.separator);
    plain.dissection.tiny_cell_nodes = 0;
    return plain;
}

}  // namespace roadcut
