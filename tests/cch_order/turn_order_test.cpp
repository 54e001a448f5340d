#include <gtest/gtest.h>

#include <set>

#include "cch_order/tree/quality.h"
#include "cch_order/turns/turn_order.h"
#include "tests/support/directed_cch.h"
#include "tests/support/random_roads.h"

namespace roadcut::testing {
namespace {

using TurnSet = std::set<std::pair<ArcId, ArcId>>;

Order turn_order_of(const TestRoads& roads) {
    return compute_turn_order(roads.view(), preset_parameters(Preset::kLsflow), kDefaultSeed);
}

TEST(TurnGraph, JoinsTheArcsThatMeetUnlessTheTurnIsForbidden) {
    Random random(1);
    for (NodeId nodes = 0; nodes < 40; ++nodes) {
        const TestRoads roads = random_roads(nodes, random);
        TurnSet turns;
        for (ArcId from = 0; from < roads.head.size(); ++from) {
            const NodeId via = roads.head[from];
            for (ArcId to = roads.first_out[via]; to < roads.first_out[via + 1]; ++to) turns.emplace(from, to);
        }
        for (std::size_t i = 0; i < roads.forbidden_to.size(); ++i)
            turns.erase({roads.forbidden_from[i], roads.forbidden_to[i]});

        const Graph graph = turn_expanded_graph(roads.view());
        ASSERT_EQ(graph.node_count(), roads.head.size());
        for (ArcId a = 0; a < graph.node_count(); ++a) {
            for (ArcId b = 0; b < graph.node_count(); ++b) {
                const bool joined = a != b && (turns.contains({a, b}) || turns.contains({b, a}));
                ASSERT_EQ(std::count(graph.neighbours(a).begin(), graph.neighbours(a).end(), b), joined ? 1 : 0);
            }
        }
    }
}

TEST(SegmentGraph, MakesAPathOfAChainOfOneWayAndTwoWayRoads) {
    // 0 = 1 > 2 = 3
    const TestRoads roads{{0, 1, 3, 4, 5}, {1, 0, 2, 3, 2}, {}, {}};
    const SegmentGraph segments = segment_graph(roads.view(), allowed_turns(roads.view()));
    EXPECT_EQ(segments.segment_of, (std::vector<NodeId>{0, 0, 1, 2, 2}));
    EXPECT_EQ(segments.graph.head, (std::vector<NodeId>{1, 0, 2, 1}));
    EXPECT_EQ(arcs_by_segment(segments.segment_of, Order{2, 0, 1}), (Order{4, 3, 1, 0, 2}));
}

TEST(TurnOrder, ReportsProgressThatRisesToOne) {
    const TestRoads roads = grid_roads(20, 20);
    std::vector<double> shares;
    compute_turn_order(roads.view(), preset_parameters(Preset::kFast), kDefaultSeed,
                       {.progress = [&](double share) { shares.push_back(share); }});
    EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()));
    EXPECT_EQ(std::count(shares.begin(), shares.end(), 1.0), 1);
}

TEST(TurnOrder, IsADepthFirstPostOrderOfAllArcs) {
    Random random(2);
    for (NodeId nodes = 0; nodes < 60; ++nodes) {
        const TestRoads roads = random_roads(nodes, random);
        const Order order = turn_order_of(roads);
        ASSERT_TRUE(has_each_id_once(order, roads.head.size()));
        EXPECT_EQ(postorder(order, elimination_tree(turn_expanded_graph(roads.view()), order)), order);
    }
}

TEST(TurnOrder, CutsALongStripAcross) {
    // A cut across has 6 arcs, and 9 cuts halve the strip down to one column, which has 4 arcs of its own.
    const TestRoads roads = grid_roads(3, 512);
    EXPECT_LE(evaluate_order(turn_expanded_graph(roads.view()), turn_order_of(roads)).search_nodes_avg, 6 * 9 + 4);
}

TEST(CutDirections, NeverCostTheUndirectedCchAnything) {
    Random random(3);
    for (NodeId nodes = 1; nodes < 60; ++nodes) {
        const TestRoads roads = random_roads(nodes, random);
        const Graph graph = turn_expanded_graph(roads.view());
        Order order = shuffled_ids(graph.node_count(), random);
        order = postorder(order, elimination_tree(graph, order));
        const OrderQuality before = evaluate_order(graph, order);
        group_cuts_by_direction(graph, allowed_turns(roads.view()), order);
        ASSERT_TRUE(has_each_id_once(order, graph.node_count()));
        EXPECT_LE(evaluate_order(graph, order).cch_arcs, before.cch_arcs);
        EXPECT_LE(evaluate_order(graph, order).search_nodes_avg, before.search_nodes_avg);
    }
}

TEST(CutDirections, SaveADirectedCchTriangles) {
    const TestRoads roads = grid_roads(16, 16);
    const AllowedTurns turns = allowed_turns(roads.view());
    const Graph graph = turn_expanded_graph(roads.view());
    Order order = compute_order(graph, preset_parameters(Preset::kLsflow), kDefaultSeed);
    const std::uint64_t before = directed_triangles(turns, order);
    group_cuts_by_direction(graph, turns, order);
    EXPECT_LT(directed_triangles(turns, order), before);
}

}  // namespace
}  // namespace roadcut::testing
