#include "cch_order/presets.h"

#include "separator/tune.h"
namespace roadcut {
#define U(n, v) std::uint32_t(TUNE(n, v))
OrderParameters preset_parameters(Preset preset) {
    OrderParameters p;
    p.reduction.degree_3_rounds = U(d3, 3);
    SeparatorParameters& s = p.dissection.separator;
    s.algorithm = TUNE(ls, 1) > 0 ? Algorithm::kLsflow : Algorithm::kFlow;
    s.imbalance = TUNE(imb, 0.7);
    s.goal = Goal::kSparsest;
    s.balance_bias = TUNE(bias, 0.45);
    s.v_cycles = U(vc, 1);
    s.coarsening.limit = U(limit, 4e9);
    s.initial = {U(tries, 32), U(tph, 8), U(surv, 4), U(cn, 40), U(pat, 20)};
    s.local_search = {U(subset, 0), U(lpat, 10)};
    s.flow.balance_orders = U(bo, 0);
    s.sweep = {U(rounds, 1), TUNE(share, 0.85), U(cnodes, 50000)};
    p.dissection.full_effort_nodes = U(full, 20000);
    p.dissection.tiny_cell_nodes = U(tiny, 32);
    p.dissection.boundary_share = TUNE(bshare, 0.1);
    p.polish = {U(sweeps, 4), TUNE(slack, 0.3)};
    p.contest.rivals = preset == Preset::kBest ? U(rivals, 4) : 0;
    p.contest.search = p.dissection;
    p.contest.search.separator.initial.tries = U(ctries, 64);
    p.contest.search.separator.initial.survivors = U(csurv, 8);
    p.contest.search.full_effort_nodes = U(cfull, 2000);
    return p;
}

OrderParameters without_additions(const OrderParameters& parameters) {
    OrderParameters plain;
    plain.reduction.enabled = false;
    plain.dissection.separator = without_additions(parameters.dissection.separator);
    plain.dissection.tiny_cell_nodes = 0;
    return plain;
}

}  // namespace roadcut
