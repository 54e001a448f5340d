#include "separator/local_search/localized_fm.h"

namespace roadcut {

void localized_round(const WeightedGraph& graph, const Objective& objective, const LocalSearchParameters& parameters,
                     Random& random, NodeFm& fm, Separation& separation) {
    std::vector<NodeId> todo = separation.separator;
    random.shuffle(todo);
    std::vector<NodeId> subset;
    fm.begin_round(graph);
    while (!todo.empty()) {
        for (subset.clear(); subset.size() < parameters.subset_size && !todo.empty(); todo.pop_back()) {
            // A node leaves the separator only by moving, so one that has not moved is still in it.
            if (!fm.has_moved(todo.back())) subset.push_back(todo.back());
        }
        fm.search(graph, objective, subset, FmStrategy::kShrink, parameters.patience, separation);
    }
    fm.end_round(separation);
}

}  // namespace roadcut
