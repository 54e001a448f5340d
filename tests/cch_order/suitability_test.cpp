#include "cch_order/suitability.h"

#include <gtest/gtest.h>

#include "cch_order/order.h"
#include "cch_order/polish/polish.h"
#include "tests/support/sample_graphs.h"

namespace roadcut::testing {
namespace {

/// Each node joins three earlier ones. With `prefers_hubs`, it picks them by their degree, which gives a power law.
Graph grown_graph(NodeId node_count, bool prefers_hubs) {
    Random random(node_count);
    EdgeList edges;
    std::vector<NodeId> ends{0};
    for (NodeId v = 1; v < node_count; ++v) {
        for (int i = 0; i < 3; ++i) {
            const NodeId earlier = prefers_hubs ? ends[random.below(ends.size())] : random.below(v);
            edges.add(v, earlier);
            ends.insert(ends.end(), {v, earlier});
        }
    }
    return edges.graph(node_count);
}

/// A grid in which each of the first nodes is a hub for every twentieth, and which has some flights between any two.
Graph grid_with_shortcuts(NodeId hubs, int flights) {
    const Graph grid = grid_graph(200, 200, 0.8);
    Random random(1);
    EdgeList edges;
    for (NodeId v = 0; v < grid.node_count(); ++v) {
        for (const NodeId w : grid.neighbours(v)) edges.add(v, w);
        for (NodeId hub = 0; hub < hubs; ++hub) {
            if (random.below(20) == 0) edges.add(hub, v);
        }
    }
    for (int i = 0; i < flights; ++i) {
        const NodeId start = random.below(grid.node_count());
        edges.add(start, random.below(grid.node_count()));
    }
    return edges.graph(grid.node_count());
}

TEST(Suitability, ExpandersAndPowerLawsLackSmallSeparators) {
    for (const NodeId nodes : {10'000U, 300'000U}) {
        EXPECT_TRUE(lacks_small_separators(grown_graph(nodes, false))) << nodes;
        EXPECT_TRUE(lacks_small_separators(grown_graph(nodes, true))) << nodes;
    }
    EXPECT_TRUE(lacks_small_separators(grid_with_shortcuts(0, 20'000)));
}

TEST(Suitability, HubsAndSomeFlightsDrawNoWarning) {
    for (const DegenerateGraph& each : degenerate_graphs(50'000)) {
        EXPECT_FALSE(lacks_small_separators(each.graph)) << each.name;
    }
    EXPECT_FALSE(lacks_small_separators(grid_with_shortcuts(0, 0)));
    EXPECT_FALSE(lacks_small_separators(grid_with_shortcuts(10, 300)));
}

TEST(Suitability, TheCallerHearsOfItBeforeAnyWork) {
    std::atomic<bool> cancel = false;
    const RunControl control{[](double) { ADD_FAILURE() << "the work has begun"; }, &cancel, [&] { cancel = true; }};
    EXPECT_THROW(compute_order(grown_graph(10'000, true), preset_parameters(Preset::kFast), 1, control),
                 OrderCancelled);
}

TEST(Suitability, PolishingWhichIsLongOnSuchGraphsCanBeStopped) {
    const Cell cell = whole_graph_cell(grid_graph(10, 10));
    Order order(cell.node_count());
    std::iota(order.begin(), order.end(), 0);
    const PolishParameters parameters = preset_parameters(Preset::kBest).polish;
    EXPECT_THROW(polish_cell(cell, order, parameters, {}, [] { throw OrderCancelled(); }), OrderCancelled);
}

}  // namespace
}  // namespace roadcut::testing
