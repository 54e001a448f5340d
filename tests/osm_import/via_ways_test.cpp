#include <gtest/gtest.h>

#include <set>

#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

//   6 - 7   8         Ways 1 to 4 run along the lower row, each from the node of its number.
//       |   |         Way 5 joins nodes 2 and 7, way 6 nodes 3 and 8, and way 7 nodes 6 and 7.
//   1 - 2 - 3 - 4 - 5
const std::string kLadder = nodes_in_a_row(1, 5) + "n6 x0.01 y0.01\nn7 x0.02 y0.01\nn8 x0.03 y0.01\n" +
                            "w1 Thighway=primary Nn1,n2\nw2 Thighway=primary Nn2,n3\nw3 Thighway=primary Nn4,n3\n"
                            "w4 Thighway=primary Nn4,n5\nw5 Thighway=primary Nn2,n7\nw6 Thighway=primary Nn3,n8\n"
                            "w7 Thighway=primary Nn6,n7\n";

osm::ImportResult ladder_with(const Texts& restrictions, const std::string& more = "") {
    std::string map = kLadder + more;
    for (std::size_t i = 0; i < restrictions.size(); ++i)
        map += "r" + std::to_string(i + 1) + " Ttype=restriction,restriction=" + restrictions[i] + "\n";
    return import_map(map);
}

/// Whether the turns allow a route over these OSM nodes, on any copies of its arcs.
bool may_drive(const osm::RoadNetwork& network, const std::vector<int>& nodes) {
    std::set<std::pair<osm::ArcId, osm::ArcId>> forbidden;
    for (std::size_t i = 0; i < network.forbidden_turn_from_arc.size(); ++i)
        forbidden.emplace(network.forbidden_turn_from_arc[i], network.forbidden_turn_to_arc[i]);
    const Texts arcs = arcs_of(network);
    std::vector<osm::ArcId> reached;
    for (std::size_t i = 1; i < nodes.size(); ++i) {
        std::vector<osm::ArcId> next;
        for (osm::ArcId arc = 0; arc < arcs.size(); ++arc) {
            const auto may_turn = [&](osm::ArcId from) { return !forbidden.contains({from, arc}); };
            if (arcs[arc] == std::to_string(nodes[i - 1]) + ">" + std::to_string(nodes[i]) &&
                (i == 1 || std::ranges::any_of(reached, may_turn)))
                next.push_back(arc);
        }
        reached = next;
    }
    return !reached.empty();
}

Texts skipped(const Texts& restrictions, const std::string& more = "") {
    return counts_of(ladder_with(restrictions, more).account.restrictions_skipped);
}

TEST(ViaWays, ANoForbidsItsWholePathAlone) {
    const auto [network, account] = ladder_with({"no_u_turn Mw1@from,w5@via,w7@to"});
    EXPECT_FALSE(may_drive(network, {1, 2, 7, 6}));
    EXPECT_TRUE(may_drive(network, {1, 2, 7, 2}));
    EXPECT_TRUE(may_drive(network, {3, 2, 7, 6}));
    EXPECT_TRUE(may_drive(network, {6, 7, 2, 1}));
    EXPECT_EQ(account.restrictions_applied, 1U);
    EXPECT_EQ(account.arc_copies, 1U);
}

TEST(ViaWays, AnOnlyHoldsFromItsFirstJunctionOn) {
    const osm::RoadNetwork network = ladder_with({"only_straight_on Mw1@from,w2@via,w3@via,w4@to"}).network;
    EXPECT_TRUE(may_drive(network, {1, 2, 3, 4, 5}));
    EXPECT_FALSE(may_drive(network, {1, 2, 7}));
    EXPECT_FALSE(may_drive(network, {1, 2, 3, 8}));
    EXPECT_TRUE(may_drive(network, {7, 2, 3, 8}));
}

TEST(ViaWays, MayBeListedInAnyOrder) {
    EXPECT_TRUE(ladder_with({"no_straight_on Mw4@to,w3@via,w2@via,w1@from"}).network ==
                ladder_with({"no_straight_on Mw1@from,w2@via,w3@via,w4@to"}).network);
}

TEST(ViaWays, AnOnlyConflictsWithWhatStartsOnItsArcAndBarsItsPath) {
    const std::string only = "only_straight_on Mw1@from,w2@via,w3@to";
    for (const std::string other : {"no_straight_on Mw1@from,w2@via,w3@to", "no_straight_on Mw1@from,n2@via,w2@to",
                                    "only_left_turn Mw1@from,w2@via,w6@to", "only_left_turn Mw1@from,n2@via,w5@to"})
        EXPECT_EQ(skipped({only, other}), Texts{"conflicting:2"}) << other;
    EXPECT_EQ(skipped({only, "only_straight_on Mw1@from,n2@via,w2@to"}), Texts{});
    EXPECT_EQ(skipped({only, "no_left_turn Mw1@from,w2@via,w6@to"}), Texts{});
}

TEST(ViaWays, BrokenOnesAreCountedByReason) {
    const std::string straight = "no_straight_on Mw1@from,w2@via,w3@to";
    EXPECT_EQ(skipped({"no_left_turn Mw1@from,w3@via,w4@to"}), Texts{"disconnected:1"});
    EXPECT_EQ(skipped({"no_left_turn Mw1@from,w2@via,w4@via,w3@to"}), Texts{"disconnected:1"});
    EXPECT_EQ(skipped({"no_left_turn Mw1@from,w99@via,w3@to"}), Texts{"way_not_in_graph:1"});
    EXPECT_EQ(skipped({"no_left_turn Mw1@from,w2@via,n3@via,w3@to"}), Texts{"malformed:1"});
    EXPECT_EQ(skipped({"no_left_turn Mw1@from,w2@via,w2@to"}), Texts{"malformed:1"});
    EXPECT_EQ(skipped({straight}, "w2 v2 Thighway=primary,oneway=-1 Nn2,n3\n"), Texts{"against_oneway:1"});
    EXPECT_EQ(skipped({straight}, "w2 v2 Thighway=primary Nn2,n99,n3\n"), Texts{"way_not_in_graph:1"});
    EXPECT_EQ(skipped({straight}, "n9 Tbarrier=bollard x0.025 y0\nw2 v2 Thighway=primary Nn2,n9,n3\n"),
              Texts{"at_barrier:1"});
    EXPECT_EQ(skipped({"no_u_turn Mw8@from,w2@via,w8@to"}, "w8 Thighway=primary Nn3,n6,n2\n"), Texts{"ambiguous:1"});
}

TEST(ViaWays, TheirNumberAndTheirCopiesAreLimited) {
    std::string members = "no_straight_on Mw1@from,w3@to";
    for (int i = 0; i < 199; ++i) members += ",w2@via";
    EXPECT_EQ(skipped({members}), Texts{"too_complex:1"});
    EXPECT_EQ(skipped(Texts(103, "no_straight_on Mw1@from,w2@via,w3@to")), Texts{"too_complex:3"});
}

}  // namespace
}  // namespace roadcut::testing
