#include <gtest/gtest.h>

#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

//       2          Ways 1 to 4 join the nodes of their numbers to node 5.
//       |          Way 6 runs from node 6 through node 3 to node 7.
//   1 - 5 - 3
//       |
//       4
const std::string kCrossroads =
    "n1 x-0.01 y0\nn2 x0 y0.01\nn3 x0.01 y0\nn4 x0 y-0.01\nn5 x0 y0\nn6 x0.01 y0.01\nn7 x0.01 y-0.01\n"
    "w1 Thighway=primary Nn1,n5\nw2 Thighway=primary Nn5,n2\nw3 Thighway=primary Nn5,n3\nw4 Thighway=primary Nn4,n5\n"
    "w6 Thighway=primary Nn6,n3,n7\n";
const std::string kLeftTurn = "w1@from,n5@via,w2@to";

/// The forbidden turns, followed by the reasons for skipping. `more` holds further objects, or newer versions.
Texts outcome(const std::string& tags, const std::string& members, const std::string& profile = "car",
              const std::string& more = "") {
    const std::string type = tags.starts_with("type=") ? "" : "type=restriction,";
    const auto [network, account] =
        import_map(kCrossroads + "r1 T" + type + tags + " M" + members + "\n" + more, built_in(profile));
    Texts result = turns_of(network);
    EXPECT_EQ(account.restrictions_applied > 0, !result.empty());
    std::ranges::copy(counts_of(account.restrictions_skipped), std::back_inserter(result));
    return result;
}

TEST(Restrictions, ANoForbidsOneTurn) {
    EXPECT_EQ(outcome("restriction=no_left_turn", kLeftTurn), Texts{"1>5>2"});
    EXPECT_EQ(outcome("restriction=no_right_turn", "w4@to,w1@from,n5@via,n6@location_hint"), Texts{"1>5>4"});
    EXPECT_EQ(outcome("restriction=no_straight_on", "w3@from,n5@via,w1@to"), Texts{"3>5>1"});
    EXPECT_EQ(outcome("restriction=no_u_turn", "w1@from,n5@via,w1@to"), Texts{"1>5>1"});
}

TEST(Restrictions, AnOnlyForbidsAllOtherTurnsAndTheUTurn) {
    EXPECT_EQ(outcome("restriction=only_left_turn", kLeftTurn), (Texts{"1>5>1", "1>5>3", "1>5>4"}));
    EXPECT_EQ(outcome("restriction=only_u_turn", "w1@from,n5@via,w1@to"), (Texts{"1>5>2", "1>5>3", "1>5>4"}));
}

TEST(Restrictions, AWayMayBeLongerThanOsmAllows) {
    std::string map =
        nodes_in_a_row(1, 2500) + "n3000 x0 y1\nw2 Thighway=primary Nn2400,n3000\nw1 Thighway=motorway Nn1";
    for (int node = 2; node <= 2500; ++node) map += ",n" + std::to_string(node);
    map += "\nr1 Ttype=restriction,restriction=no_left_turn Mw1@from,n2400@via,w2@to\n";
    EXPECT_EQ(turns_of(import_map(map).network), Texts{"1>2400>3000"});
}

TEST(Restrictions, NoEntryAndNoExitTakeSeveralWays) {
    EXPECT_EQ(outcome("restriction=no_entry", "w1@from,w4@from,w99@from,n5@via,w2@to"), (Texts{"1>5>2", "4>5>2"}));
    EXPECT_EQ(outcome("restriction=no_exit", "w1@from,n5@via,w3@to,w2@to"), (Texts{"1>5>2", "1>5>3"}));
}

TEST(Restrictions, TurnsAreSortedAndNeverRepeat) {
    const std::string second = "r2 Ttype=restriction,restriction=only_straight_on Mw1@from,n5@via,w3@to\n";
    EXPECT_EQ(outcome("restriction=no_left_turn", kLeftTurn, "car", second), (Texts{"1>5>1", "1>5>2", "1>5>4"}));
}

TEST(Restrictions, ExceptFreesTheVehiclesThatItNames) {
    EXPECT_EQ(outcome("restriction=no_left_turn,except=psv;bicycle", kLeftTurn), Texts{"1>5>2"});
    EXPECT_EQ(outcome("restriction=no_left_turn,except=psv;bicycle", kLeftTurn, "bike"), Texts{"excepted:1"});
    EXPECT_EQ(outcome("restriction=no_left_turn,except=motorcar", kLeftTurn), Texts{"excepted:1"});
}

TEST(Restrictions, AFormForOneVehicleBindsOnlyThatOne) {
    EXPECT_EQ(outcome("restriction:motorcar=no_left_turn", kLeftTurn), Texts{"1>5>2"});
    EXPECT_EQ(outcome("restriction:motorcar=no_left_turn", kLeftTurn, "bike"), Texts{"other_vehicle:1"});
    EXPECT_EQ(outcome("type=restriction:hgv,restriction=no_left_turn", kLeftTurn), Texts{"other_vehicle:1"});
    EXPECT_EQ(outcome("type=restriction:bicycle,restriction=no_left_turn", kLeftTurn, "bike"), Texts{"1>5>2"});
    EXPECT_EQ(outcome("restriction=only_left_turn,restriction:bicycle=no_left_turn", kLeftTurn, "bike"),
              Texts{"1>5>2"});
}

TEST(Restrictions, BindWalkersOnlyByName) {
    EXPECT_EQ(outcome("restriction=no_left_turn", kLeftTurn, "foot"), Texts{"other_vehicle:1"});
    EXPECT_EQ(outcome("restriction:foot=no_left_turn", kLeftTurn, "foot"), Texts{"1>5>2"});
}

TEST(Restrictions, AnyNoOrOnlyBindsAndItsMembersNameTheTurn) {
    EXPECT_EQ(outcome("restriction=no_slight_left_turn", kLeftTurn), Texts{"1>5>2"});
    EXPECT_EQ(outcome("restriction=No_Left_Turn", kLeftTurn), Texts{"1>5>2"});
    EXPECT_EQ(outcome("restriction=no_uturn", "w1@from,n5@via,w1@to"), Texts{"1>5>1"});
    EXPECT_EQ(outcome("restriction=only_half_left", kLeftTurn), (Texts{"1>5>1", "1>5>3", "1>5>4"}));
}

TEST(Restrictions, AConditionOnTheWeightBindsHeavyVehicles) {
    const std::string tag = "restriction:conditional=no_left_turn%40%(weight>7.5)";
    EXPECT_EQ(outcome(tag, kLeftTurn, "truck"), Texts{"1>5>2"});
    EXPECT_EQ(outcome(tag, kLeftTurn), Texts{"conditional:1"});
}

TEST(Restrictions, WhatPairsOfArcsCannotExpressIsCounted) {
    EXPECT_EQ(outcome("restriction=no_left_turn", "w1@from,w3@via,w6@to", "routingkit-car"), Texts{"via_way:1"});
    EXPECT_EQ(outcome("restriction:conditional=no_left_turn%20%%40%%20%wet", kLeftTurn), Texts{"conditional:1"});
    EXPECT_EQ(outcome("restriction=no_left_turn,hour_on=7,hour_off=9", kLeftTurn), Texts{"conditional:1"});
    EXPECT_EQ(outcome("restriction=no_right_turn_on_red", kLeftTurn), Texts{"conditional:1"});
}

TEST(Restrictions, BrokenOnesAreCountedByReason) {
    EXPECT_EQ(outcome("restriction=give_way", kLeftTurn), Texts{"unknown_value:1"});
    EXPECT_EQ(outcome("note=none", kLeftTurn), Texts{"unknown_value:1"});
    EXPECT_EQ(outcome("restriction=no_left_turn", "w1@from,w2@to"), Texts{"malformed:1"});
    EXPECT_EQ(outcome("restriction=no_left_turn", "n1@from,n5@via,w2@to"), Texts{"malformed:1"});
    EXPECT_EQ(outcome("restriction=no_left_turn", kLeftTurn + ",w4@from"), Texts{"malformed:1"});
    EXPECT_EQ(outcome("restriction=only_straight_on", "w1@from,n5@via,w1@to"), Texts{"malformed:1"});
    EXPECT_EQ(outcome("restriction=no_left_turn", "w1@from,n5@via,w6@to"), Texts{"disconnected:1"});
    EXPECT_EQ(outcome("restriction=only_left_turn", "w1@from,n5@via,w99@to"), Texts{"way_not_in_graph:1"});
}

TEST(Restrictions, AnOnlyIntoAOneWayStreetsExitDoesNotTrapTheDriver) {
    EXPECT_EQ(outcome("restriction=only_left_turn", kLeftTurn, "car", "w2 v2 Thighway=primary,oneway=-1 Nn5,n2\n"),
              Texts{"against_oneway:1"});
}

TEST(Restrictions, TwoOnlysFromOneArcCancelEachOther) {
    const std::string second = "r2 Ttype=restriction,restriction=only_right_turn Mw1@from,n5@via,w4@to\n";
    EXPECT_EQ(outcome("restriction=only_left_turn", kLeftTurn, "car", second), Texts{"conflicting:2"});
}

TEST(Restrictions, AnOnlyAndANoOfOneTurnCancelEachOther) {
    const std::string same = "r2 Ttype=restriction,restriction=no_left_turn M" + kLeftTurn + "\n";
    EXPECT_EQ(outcome("restriction=only_left_turn", kLeftTurn, "car", same), Texts{"conflicting:2"});
    const std::string several = "r2 Ttype=restriction,restriction=no_entry Mw4@from," + kLeftTurn + "\n";
    EXPECT_EQ(outcome("restriction=only_left_turn", kLeftTurn, "car", several), (Texts{"4>5>2", "conflicting:1"}));
}

TEST(Restrictions, ThePlainTagHoldsBesideAConditionalOne) {
    for (const std::string key : {"restriction:conditional", "restriction:motorcar:conditional"})
        EXPECT_EQ(outcome("restriction=no_left_turn," + key + "=none%20%%40%%20%Su", kLeftTurn), Texts{"1>5>2"}) << key;
}

TEST(Restrictions, ALoopMayBeClosedToItself) {
    const std::string members = "w8@from,n2@via,w8@to";
    const std::string nodes = "n8 x0 y0.02\nn9 x-0.01 y0.02\n";
    const std::string one_way = nodes + "w8 Thighway=primary,oneway=yes Nn2,n8,n9,n2\n";
    EXPECT_EQ(outcome("restriction=no_u_turn", members, "car", one_way), Texts{"2>2>2"});
    EXPECT_EQ(outcome("restriction=no_u_turn", members, "car", one_way + "w9 Thighway=primary Nn8,n6\n"),
              Texts{"8>2>8"});
    EXPECT_EQ(outcome("restriction=no_u_turn", members, "car", nodes + "w8 Thighway=primary Nn2,n8,n9,n2\n"),
              Texts(4, "2>2>2"));
}

TEST(Restrictions, BindALorryByItsModeAndItsLoad) {
    EXPECT_EQ(outcome("restriction:hgv=no_left_turn", kLeftTurn, "truck"), Texts{"1>5>2"});
    EXPECT_EQ(outcome("type=restriction:hgv,restriction=no_left_turn", kLeftTurn, "truck"), Texts{"1>5>2"});
    EXPECT_EQ(outcome("restriction=no_left_turn,except=hgv", kLeftTurn, "truck"), Texts{"excepted:1"});
    EXPECT_EQ(outcome("restriction:hazmat=no_left_turn", kLeftTurn, "truck"), Texts{"other_vehicle:1"});
    osm::Profile tanker = built_in("truck");
    tanker.hazmat = true;
    const std::string relation = "r1 Ttype=restriction,restriction:hazmat=no_left_turn M" + kLeftTurn + "\n";
    EXPECT_EQ(turns_of(import_map(kCrossroads + relation, tanker).network), Texts{"1>5>2"});
}

TEST(Restrictions, AWayThroughTheViaNodeCountsOnlyIfItsDirectionIsClear) {
    const std::string members = "w6@from,n3@via,w3@to";
    const std::string one_way = "w6 v2 Thighway=primary,oneway=yes Nn6,n3,n7\n";
    EXPECT_EQ(outcome("restriction=no_right_turn", members), Texts{"ambiguous:1"});
    EXPECT_EQ(outcome("restriction=no_right_turn", members, "car", "n6 v2 dD\n"), Texts{"ambiguous:1"});
    EXPECT_EQ(outcome("restriction=no_right_turn", members, "car", one_way), Texts{"6>3>5"});
    EXPECT_EQ(outcome("restriction=no_u_turn", "w6@from,n3@via,w6@to", "car", one_way), Texts{"malformed:1"});
}

TEST(Restrictions, NoneAppliesAtABlockingBarrier) {
    EXPECT_EQ(outcome("restriction=no_left_turn", kLeftTurn, "car", "n5 v2 Tbarrier=bollard x0 y0\n"),
              Texts{"at_barrier:1"});
}

TEST(Restrictions, ADeletedOneIsGone) {
    EXPECT_EQ(outcome("restriction=no_left_turn", kLeftTurn, "car", "r1 v2 dD\n"), Texts{});
}

TEST(Restrictions, FollowTheirArcsWhenComponentsAreDropped) {
    osm::ImportOptions options;
    options.min_component_size = 3;
    const std::string island = "n-1 x1 y1\nn-2 x1 y1.01\nw-1 Thighway=primary Nn-1,n-2\n";
    const std::string restrictions = "r1 Ttype=restriction,restriction=no_left_turn M" + kLeftTurn +
                                     "\nr2 Ttype=restriction,restriction=no_u_turn Mw-1@from,n-1@via,w-1@to\n";
    const auto [network, account] = import_map(island + kCrossroads + restrictions, built_in("car"), options);
    EXPECT_EQ(turns_of(network), Texts{"1>5>2"});
    EXPECT_EQ(counts_of(account.restrictions_skipped), Texts{"way_not_in_graph:1"});
}

}  // namespace
}  // namespace roadcut::testing
