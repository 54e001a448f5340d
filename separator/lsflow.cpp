#include "separator/lsflow.h"

#include <iterator>

#include "separator/coarsening/coarsening.h"
#include "separator/initial/vertex_cover.h"
#include "separator/local_search/local_search.h"
#include "separator/selection.h"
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
    const auto hierarchy = hierarchies_.borrow();
    std::vector<Part> no_parts;
    coarsen(graph, parameters.coarsening, random, no_parts, *hierarchy);
    std::vector<Separation> found = initial_separators(hierarchy->coarsest(), objective, parameters, random.next());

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

    for (Separation& separation : found) {
        for (std::uint32_t i = 1; i < parameters.v_cycles; ++i) v_cycle(graph, parameters, random.next(), separation);
    }
    return found;
}

void Lsflow::v_cycle(const WeightedGraph& graph, const SeparatorParameters& parameters, Seed seed,
                     Separation& separation) {
    Random random(seed);
    const auto hierarchy = hierarchies_.borrow();
    const CoarseningParameters coarsening{parameters.coarsening.limit,
                                          other_rating(parameters.coarsening.rating, random)};
    coarsen(graph, coarsening, random, separation.part, *hierarchy);
    separation = make_separation(hierarchy->coarsest(), std::move(separation.part));
    uncoarsen(*hierarchy, Objective(graph.total_mass(), parameters), parameters, {}, random, separation);
}

void Lsflow::trim() {
    hierarchies_.trim();
    bisectors_.trim();
    refiners_.trim();
}

std::vector<Separation> Lsflow::initial_separators(const WeightedGraph& graph, const Objective& objective,
                                                   const SeparatorParameters& parameters, Seed seed) {
    const InitialParameters& initial = parameters.initial;
    const std::uint32_t groups = (initial.tries - 1) / initial.tries_per_hierarchy + 1;
    std::vector<std::vector<Separation>> by_group(groups);
    run_tasks_if(graph.node_count() >= kParallelNodes, groups, [&](std::size_t group) {
        checkpoint_();
        Random random(derive_seed(seed, group));
        const auto tries = static_cast<std::uint32_t>((initial.tries + group) / groups);
        const auto refiner = refiners_.borrow();
        for (Bisection& bisection : bisectors_.borrow()->bisect(graph, objective, initial, tries, random)) {
            Separation& separation = by_group[group].emplace_back(
                cover_cut(graph, std::move(bisection), parameters.flow.balance_orders, random, refiner->cutter()));
            restore_balance(graph, objective, random, refiner->fm(), separation);
        }
    });
    std::vector<Separation> all;
    for (std::vector<Separation>& group : by_group) std::move(group.begin(), group.end(), std::back_inserter(all));
    keep_best_dissimilar(graph, objective, initial.survivors, all);
    return all;
}

void Lsflow::uncoarsen(const Hierarchy& hierarchy, const Objective& objective, const SeparatorParameters& parameters,
                       const Score& rival, Random& random, Separation& separation) {
    const auto refiner = refiners_.borrow();
    for (std::size_t level = hierarchy.depth();; --level) {
        checkpoint_();
        refiner->refine(hierarchy.graph(level), objective, parameters, rival, random, separation);
        if (level == 0) return;
        separation = make_separation(hierarchy.graph(level - 1), hierarchy.project_to(level - 1, separation.part));
    }
}

}  // namespace roadcut
