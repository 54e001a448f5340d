#pragma once

#include <numeric>
#include <vector>

#include "separator/graph/graph.h"
#include "separator/support/random.h"

namespace roadcut::testing {

class EdgeList {
  public:
    void add(NodeId u, NodeId v) {
        tail_.push_back(u);
        head_.push_back(v);
    }
    [[nodiscard]] Graph graph(NodeId node_count) const { return simple_graph(node_count, tail_, head_); }

  private:
    std::vector<NodeId> tail_;
    std::vector<NodeId> head_;
};

/// Each edge of the grid is there with the given chance. Width 1 is a path, and width 2 a ladder.
inline Graph grid_graph(NodeId width, NodeId height, double edge_chance = 1, Seed seed = 0) {
    Random random(seed);
    EdgeList edges;
    for (NodeId v = 0; v < width * height; ++v) {
        if (v % width > 0 && random.fraction() < edge_chance) edges.add(v - 1, v);
        if (v >= width && random.fraction() < edge_chance) edges.add(v - width, v);
    }
    return edges.graph(width * height);
}

/// The first `hubs` nodes are joined to all later ones that are no hubs.
inline Graph hub_graph(NodeId node_count, NodeId hubs) {
    EdgeList edges;
    for (NodeId hub = 0; hub < hubs; ++hub) {
        for (NodeId v = hubs; v < node_count; ++v) edges.add(hub, v);
    }
    return edges.graph(node_count);
}

inline Graph random_graph(NodeId node_count, double edge_chance, Random& random) {
    EdgeList edges;
    for (NodeId v = 0; v < node_count; ++v) {
        for (NodeId w = 0; w < v; ++w) {
            if (random.fraction() < edge_chance) edges.add(v, w);
        }
    }
    return edges.graph(node_count);
}

inline Graph clique_graph(NodeId node_count) {
    Random random(0);
    return random_graph(node_count, 1, random);
}

/// Sparse or dense, connected or not, like a road graph or nothing like one.
inline Graph assorted_graph(NodeId max_nodes, Random& random) {
    const NodeId nodes = 1 + random.below(max_nodes);
    if (random.below(2) == 0) return random_graph(nodes, (0.5 + 8 * random.fraction()) / nodes, random);
    const NodeId width = 1 + random.below(std::min<NodeId>(nodes, 20));
    const double edge_chance = 0.6 + 0.5 * random.fraction();
    return grid_graph(width, nodes / width, edge_chance, random.next());
}

inline WeightedGraph with_random_weights(Graph graph, std::uint32_t max_weight, Random& random) {
    std::vector<std::uint32_t> weight(graph.node_count());
    for (std::uint32_t& each : weight) each = 1 + random.below(max_weight);
    return with_weights(std::move(graph), weight);
}

/// Graphs on which orderers go wrong, with the deepest elimination tree that we accept.
struct DegenerateGraph {
    const char* name;
    Graph graph;
    NodeId max_depth;
};

inline std::vector<DegenerateGraph> degenerate_graphs(NodeId node_count) {
    return {{"isolated nodes", hub_graph(node_count, 0), 1}, {"star", hub_graph(node_count, 1), 2},
            {"two hubs", hub_graph(node_count, 2), 3},       {"path", grid_graph(1, node_count), 30},
            {"ladder", grid_graph(2, node_count / 2), 50},   {"clique of 400", clique_graph(400), 400}};
}

}  // namespace roadcut::testing
