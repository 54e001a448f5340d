#pragma once

#include <utility>

#include "separator/initial/initial_separators.h"
#include "separator/refinement.h"
#include "separator/support/checkpoint.h"
#include "separator/support/pool.h"

namespace roadcut {

/// Multilevel node separators after Sanders and Schulz, "Advanced Multilevel Node Separator Algorithms".
///
/// Keep one object for many graphs: it reuses its memory, and may be called from several threads at once. Results
/// depend on the arguments alone, never on the number of threads.
class Lsflow {
  public:
    explicit Lsflow(Checkpoint checkpoint = never_stop) : checkpoint_(std::move(checkpoint)) {}

    /// The best separator found. Its blocks are always within the balance limit; on a clique, one is empty.
    Separation separate(const WeightedGraph& graph, const SeparatorParameters& parameters, Seed seed);

    /// Up to `count` different good separators, best first.
    std::vector<Separation> candidates(const WeightedGraph& graph, const SeparatorParameters& parameters,
                                       std::size_t count, Seed seed);

    /// Coarsens without touching the separator, and refines on the way back. Never makes the score worse.
    void v_cycle(const WeightedGraph& graph, const SeparatorParameters& parameters, Seed seed, Separation& separation);

  private:
    void uncoarsen(const Hierarchy& hierarchy, const Objective& objective, const SeparatorParameters& parameters,
                   const Score& rival, Random& random, Separation& separation);

    Checkpoint checkpoint_;
    Pool<Hierarchy> hierarchies_;
    Pool<Refiner> refiners_;
    InitialSeparators initial_{refiners_, checkpoint_};
};

}  // namespace roadcut
