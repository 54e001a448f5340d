#include "separator/lsflow.h"

#include <algorithm>

#include "separator/coarsening/coarsening.h"
#include "separator/objective.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

EdgeRating other_rating(EdgeRating rating, Random& random) {
    constexpr std::uint32_t kRatings = 4;
    return static_cast<EdgeRating>((static_cast<std::uint32_t>(rating) + 1 + random.below(kRatings - 1)) % kRatings);
}

}  // namespace

Separation Lsflow::separate(const WeightedGraph& graph, const SeparatorParameters& parameters, Seed seed) {
    return std::move(candidates(graph, parameters, 1, seed).front());
}

std::vector<Separation> Lsflow::candidates(const WeightedGraph& graph, const SeparatorParameters& parameters,
                                           std::size_t count, Seed seed) {
    if (graph.node_count() == 0) return {Separation{}};
    const Objective objective(graph.total_mass(), parameters);
    Random random(seed);
    const auto hierarchy = hierarchies_.borrow_for(graph.node_count());
    std::vector<Part> no_parts;
    coarsen(graph, parameters.coarsening, random, no_parts, *hierarchy);
    std::vector<Separation> found = initial_.find(hierarchy->coarsest(), objective, parameters, random.next());

    // On a small graph, each survivor has to beat those before it. On a large one they run side by side.
    const bool parallel = graph.node_count() >= kParallelNodes;
    const Seed refinement_seed = random.next();
    Score rival = count == 1 ? objective.score(found.front().sizes) : Score{};
    run_tasks_if(parallel, found.size(), [&](std::size_t i) {
        Random own_random(derive_seed(refinement_seed, i));
        uncoarsen(*hierarchy, objective, parameters, rival, own_random, found[i]);
        if (!parallel && count == 1) rival = std::min(rival, objective.score(found[i].sizes));
    });
    keep_best_dissimilar(graph, objective, count, found);

    // Without a coarser level, a V-cycle would only repeat the refinement that has just found nothing more.
    if (hierarchy->depth() == 0 && parameters.sweep.rounds == 0) return found;
    for (Separation& separation : found) {
        for (std::uint32_t i = 1; i < parameters.v_cycles; ++i) v_cycle(graph, parameters, random.next(), separation);
    }
    return found;
}

void Lsflow::v_cycle(const WeightedGraph& graph, const SeparatorParameters& parameters, Seed seed,
                     Separation& separation) {
    Random random(seed);
    const auto hierarchy = hierarchies_.borrow_for(graph.node_count());
    const CoarseningParameters coarsening{parameters.coarsening.limit,
                                          other_rating(parameters.coarsening.rating, random)};
    coarsen(graph, coarsening, random, separation.part, *hierarchy);
    separation = make_separation(hierarchy->coarsest(), std::move(separation.part));
    uncoarsen(*hierarchy, Objective(graph.total_mass(), parameters), parameters, {}, random, separation);
}

void Lsflow::uncoarsen(const Hierarchy& hierarchy, const Objective& objective, const SeparatorParameters& parameters,
                       const Score& rival, Random& random, Separation& separation) {
    const auto refiner = refiners_.borrow_for(hierarchy.graph(0).node_count());
    for (std::size_t level = hierarchy.depth();; --level) {
        checkpoint_();
        refiner->refine(hierarchy.graph(level), objective, parameters, rival, random, separation, checkpoint_);
        if (level == 0) return;
        separation = make_separation(hierarchy.graph(level - 1), hierarchy.project_to(level - 1, separation.part));
    }
}

}  // namespace roadcut
