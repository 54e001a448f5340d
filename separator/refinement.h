#pragma once

#include "separator/flow/flow_refinement.h"
#include "separator/flow/most_balanced_cut.h"
#include "separator/local_search/local_search.h"
#include "separator/sweep/balance_sweep.h"

namespace roadcut {

/// What happens to a separator on one level: local search, then flows.
class Refiner {
  public:
    /// The result is within the balance limit, and no worse than before. Effort may be saved on a separator that
    /// cannot beat `rival`.
    void refine(const WeightedGraph& graph, const Objective& objective, const SeparatorParameters& parameters,
                const Score& rival, Random& random, Separation& separation, const Checkpoint& checkpoint = never_stop);

    NodeFm& fm() { return fm_; }
    LineCutter& cutter() { return cutter_; }

  private:
    void sweep(const WeightedGraph& graph, const Objective& objective, const SeparatorParameters& parameters,
               const Score& rival, Separation& separation, const Checkpoint& checkpoint);

    NodeFm fm_;
    Corridor corridor_;
    LineCutter cutter_;
    BalanceSweep sweep_;
};

}  // namespace roadcut
