#include "separator/local_search/local_search.h"

#include "separator/local_search/localized_fm.h"

namespace roadcut {

void restore_balance(const WeightedGraph& graph, const Objective& objective, Random& random, NodeFm& fm,
                     Separation& separation) {
    const auto balanced = [&] { return objective.score(separation.sizes).balanced(); };
    if (balanced()) return;
    fm.classic_round(graph, objective, FmStrategy::kBalanceAtAnyCost, 0, random, separation);

    // A search cannot reach a component that the separator does not touch, nor split a heavy node. Giving up nodes
    // of the heavy block always works, and the searches that follow take back what they can.
    for (NodeId v = 0; !balanced(); ++v) {
        const Part heavier = opposite(separation.sizes.lighter());
        if (separation.part[v] != heavier) continue;
        separation.part[v] = kSeparator;
        separation.separator.push_back(v);
        separation.sizes.cost += graph.cost[v];
        separation.sizes.mass[heavier] -= graph.mass[v];
    }
}

void search_locally(const WeightedGraph& graph, const Objective& objective, const LocalSearchParameters& parameters,
                    Random& random, NodeFm& fm, Separation& separation) {
    for (Cost before = std::numeric_limits<Cost>::max(); separation.sizes.cost < before;) {
        before = separation.sizes.cost;
        fm.classic_round(graph, objective, FmStrategy::kShrink, parameters.patience, random, separation);
        fm.classic_round(graph, objective, FmStrategy::kBalanceForFree, parameters.patience, random, separation);
        if (parameters.subset_size > 0) localized_round(graph, objective, parameters, random, fm, separation);
    }
}

}  // namespace roadcut
