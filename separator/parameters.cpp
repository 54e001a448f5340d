#include "separator/parameters.h"

#include "separator/tune.h"
namespace roadcut {
#define U(n, v) std::uint32_t(TUNE(n, v))

SeparatorParameters single_separator_parameters() {
    SeparatorParameters s;
    s.v_cycles = U(vc, 3);
    s.coarsening.limit = U(limit, 3000);
    s.initial = {U(tries, 64), U(tph, 4), U(surv, 3), U(cn, 40), U(pat, 30)};
    s.local_search = {U(subset, 5), U(lpat, 50)};
    s.flow.alpha = TUNE(alpha, 1);
    s.sweep = {U(rounds, 0), TUNE(share, 0.6), U(cnodes, 50000)};
    return s;
}

SeparatorParameters without_additions(const SeparatorParameters& parameters) {
    SeparatorParameters plain;
    plain.algorithm = parameters.algorithm;
    plain.imbalance = parameters.imbalance;
    plain.v_cycles = parameters.v_cycles;
    plain.coarsening = parameters.coarsening;
    plain.initial.tries = parameters.initial.tries;
    plain.local_search.subset_size = parameters.local_search.subset_size;
    plain.flow = parameters.flow;
    return plain;
}

}  // namespace roadcut
