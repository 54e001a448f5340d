#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "cch_order/turns/turn_graph.h"
#include "separator/support/random.h"

namespace roadcut::testing {

struct TestRoads {
    std::vector<ArcId> first_out{0};
    std::vector<NodeId> head;
    std::vector<ArcId> forbidden_from;
    std::vector<ArcId> forbidden_to;

    [[nodiscard]] RoadsWithTurns view() const { return {first_out, head, forbidden_from, forbidden_to}; }
    [[nodiscard]] Graph graph() const { return simple_graph(first_out, head); }
};

/// Arcs between any nodes, so with loops, parallel arcs, dead ends and islands. A quarter of the turns are forbidden.
inline TestRoads random_roads(NodeId node_count, Random& random) {
    TestRoads roads;
    for (NodeId v = 0; v < node_count; ++v) {
        for (std::uint32_t arcs = random.below(5); arcs > 0; --arcs) roads.head.push_back(random.below(node_count));
        roads.first_out.push_back(static_cast<ArcId>(roads.head.size()));
    }
    for (ArcId from = 0; from < roads.head.size(); ++from) {
        for (ArcId to = roads.first_out[roads.head[from]]; to < roads.first_out[roads.head[from] + 1]; ++to) {
            if (random.below(4) != 0) continue;
            roads.forbidden_from.push_back(from);
            roads.forbidden_to.push_back(to);
        }
    }
    return roads;
}

/// Two-way roads between neighbours in a grid.
inline TestRoads grid_roads(NodeId width, NodeId height) {
    TestRoads roads;
    for (NodeId v = 0; v < width * height; ++v) {
        if (v >= width) roads.head.push_back(v - width);
        if (v % width > 0) roads.head.push_back(v - 1);
        if (v % width + 1 < width) roads.head.push_back(v + 1);
        if (v + width < width * height) roads.head.push_back(v + width);
        roads.first_out.push_back(static_cast<ArcId>(roads.head.size()));
    }
    return roads;
}

inline std::vector<NodeId> ascending_ids(std::size_t count) {
    std::vector<NodeId> ids(count);
    std::iota(ids.begin(), ids.end(), 0);
    return ids;
}

inline std::vector<NodeId> shuffled_ids(std::size_t count, Random& random) {
    std::vector<NodeId> ids = ascending_ids(count);
    random.shuffle(ids);
    return ids;
}

inline bool has_each_id_once(std::vector<NodeId> ids, std::size_t count) {
    std::sort(ids.begin(), ids.end());
    return ids == ascending_ids(count);
}

}  // namespace roadcut::testing
