#include "separator/parameters.h"

namespace roadcut {

SeparatorParameters single_separator_parameters() {
    SeparatorParameters parameters;
    // Which region of the graph the separator runs through matters most, and tries on a small graph are cheap.
    parameters.coarsening.limit = 3'000;
    parameters.initial.tries = 96;
    parameters.initial.tries_per_hierarchy = 4;
    parameters.initial.survivors = 4;
    return parameters;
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
