#pragma once

#include <algorithm>
#include <vector>

#include "separator/objective.h"

namespace roadcut {

/// Keeps the best `count` bisections or separations, best first, of which no two are similar.
template <typename Split>
void keep_best_dissimilar(const WeightedGraph& graph, const Objective& objective, std::size_t count,
                          std::vector<Split>& splits) {
    const auto better = [&](const Split& a, const Split& b) {
        return objective.score(a.sizes) < objective.score(b.sizes);
    };
    // Selection, since few are kept. The first of equals wins, with every standard library.
    auto kept_end = splits.begin();
    for (auto rest_end = splits.end(); kept_end != rest_end && count > 0; --count) {
        const auto best = std::min_element(kept_end, rest_end, better);
        if (best != kept_end) std::iter_swap(kept_end, best);
        const Split& kept = *kept_end++;
        if (count == 1) break;
        rest_end = std::remove_if(kept_end, rest_end, [&](const Split& other) {
            return other.sizes == kept.sizes || dissimilarity(graph, kept.part, other.part) < kSimilarShare;
        });
    }
    splits.erase(kept_end, splits.end());
}

}  // namespace roadcut
