#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "separator/objective.h"
#include "tests/support/sample_graphs.h"

namespace roadcut::testing {

inline bool separates(const Graph& graph, std::span<const Part> part) {
    for (NodeId v = 0; v < graph.node_count(); ++v) {
        for (const NodeId w : graph.neighbours(v)) {
            if (part[v] == 0 && part[w] == 1) return false;
        }
    }
    return true;
}

/// The parts separate, and the list and the sizes agree with them.
inline ::testing::AssertionResult is_sound(const WeightedGraph& graph, const Separation& separation) {
    if (separation.part.size() != graph.node_count()) return ::testing::AssertionFailure() << "wrong length";
    if (!separates(graph, separation.part)) return ::testing::AssertionFailure() << "an edge joins the blocks";
    const Separation recounted = make_separation(graph, separation.part);
    if (recounted.sizes != separation.sizes) return ::testing::AssertionFailure() << "wrong sizes";
    if (!std::ranges::is_permutation(recounted.separator, separation.separator)) {
        return ::testing::AssertionFailure() << "wrong list of separator nodes";
    }
    return ::testing::AssertionSuccess();
}

/// A poor separator between low and high ids, within any balance limit.
inline Separation crude_separation(const WeightedGraph& graph) {
    std::vector<Part> part(graph.node_count(), 1);
    const Mass half = graph.total_mass() / 2;
    Mass taken = 0;
    NodeId middle = 0;
    for (; (taken += graph.mass[middle]) <= half; ++middle) part[middle] = 0;
    part[middle] = kSeparator;
    for (NodeId v = 0; v < middle; ++v) {
        for (const NodeId w : graph.neighbours(v)) part[w] = part[w] == 1 ? kSeparator : part[w];
    }
    return make_separation(graph, std::move(part));
}

/// Calls `visit` with every separation that keeps the parts off `line`.
template <typename Visit>
void for_each_separation(const WeightedGraph& graph, std::vector<Part> part, std::span<const NodeId> line,
                         const Visit& visit) {
    for (const NodeId v : line) part[v] = 0;
    while (true) {
        if (separates(graph, part)) visit(make_separation(graph, part));
        std::size_t i = 0;
        for (; i < line.size() && part[line[i]] == kSeparator; ++i) part[line[i]] = 0;
        if (i == line.size()) return;
        ++part[line[i]];
    }
}

}  // namespace roadcut::testing
