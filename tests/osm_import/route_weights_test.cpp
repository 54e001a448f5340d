#include <gtest/gtest.h>

#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

/// "1>2:1800" for each arc with a penalty, in seconds.
Texts penalties(const std::string& ways, const osm::Profile& profile = built_in("car")) {
    const osm::RoadNetwork network = import_map(nodes_in_a_row(1, 9) + ways, profile).network;
    const Texts arcs = arcs_of(network);
    Texts found;
    for (osm::ArcId arc = 0; arc < network.arc_count(); ++arc) {
        EXPECT_EQ(network.arc_flags[arc] >> osm::kArcFlagNames.size(), 0) << "a flag without a name";
        if (const std::uint32_t penalty = network.route_weight[arc] - network.travel_time[arc]; penalty > 0)
            found.push_back(arcs[arc] + ":" + std::to_string(penalty / 1000));
    }
    return found;
}

const std::string kRoadIntoZone =
    "w1 Thighway=primary Nn1,n2\nw2 Thighway=residential,access=destination Nn2,n3,n4,n5\n";

TEST(RouteWeight, PaysOnceForEnteringStreetsForDestinations) {
    osm::Profile van = built_in("car");
    van.destination_penalty.seconds = 7;
    const std::string ways =
        kRoadIntoZone + "w3 Thighway=residential,access=destination Nn5,n6\nw4 Thighway=primary Nn6,n7\n";
    EXPECT_EQ(penalties(ways, van), (Texts{"2>5:7", "6>5:7"}));
}

TEST(RouteWeight, WhatOnlyAZoneLeadsToBelongsToIt) {
    for (const std::string inside :
         {"w3 Thighway=service,service=driveway Nn3,n6\n", "w3 Thighway=residential Nn3,n6\n",
          "w3 Thighway=service Nn3,n6,n4\n", "w3 Thighway=service Nn3,n6\nw4 Thighway=service,oneway=yes Nn6,n1\n"})
        EXPECT_EQ(penalties(kRoadIntoZone + inside), Texts{"2>3:1800"}) << inside;
    EXPECT_EQ(penalties(kRoadIntoZone + "w3 Thighway=service Nn3,n6\n", built_in("routingkit-car")),
              (Texts{"2>3:1800", "3>2:1800", "3>5:1800"}));
}

TEST(RouteWeight, EveryRoadFromOutsideIsAnEntrance) {
    const Texts both{"2>5:1800", "5>2:1800"};
    EXPECT_EQ(penalties(kRoadIntoZone + "w3 Thighway=service Nn1,n5\n"), both);
    EXPECT_EQ(penalties(kRoadIntoZone + "w3 Thighway=residential,oneway=yes Nn6,n5\n"), both);
    EXPECT_EQ(penalties("w1 Thighway=residential Nn1,n2\nw2 Thighway=service,access=destination Nn2,n3\n"
                        "w3 Thighway=service Nn3,n4\n"),
              Texts{"2>3:1800"});
}

TEST(RouteWeight, PassingTheEndOfATrackFromOutsideCostsNothing) {
    EXPECT_EQ(penalties(kRoadIntoZone + "w3 Thighway=track Nn1,n3\n"), (Texts{"1>3:1800", "2>3:1800"}));
    EXPECT_EQ(penalties(kRoadIntoZone + "w3 Thighway=service,service=driveway Nn1,n3\n"),
              (Texts{"1>3:2700", "2>3:1800"}));
    // A street's houses, and all that lies beyond a crossing, are reached without a penalty.
    EXPECT_EQ(penalties(kRoadIntoZone + "w3 Thighway=residential Nn1,n3\n"),
              (Texts{"2>3:1800", "3>2:1800", "3>5:1800"}));
    EXPECT_EQ(penalties(kRoadIntoZone + "w3 Thighway=track Nn1,n3,n6\n"), (Texts{"2>3:1800", "3>2:1800", "3>5:1800"}));
}

TEST(RouteWeight, AGateForDestinationsIsPaidForOnce) {
    EXPECT_EQ(penalties("n3 v2 Tbarrier=gate,access=destination x0.03 y0\nw1 Thighway=primary Nn1,n2\n"
                        "w2 Thighway=residential Nn2,n3,n4\nw3 Thighway=residential Nn4,n5\n"
                        "w4 Thighway=residential,access=destination Nn5,n6\n"),
              Texts{"2>4:1800"});
}

TEST(RouteWeight, AYardIsPaidForOnceAndOnlyByMotorVehicles) {
    for (const std::string service : {"parking_aisle", "driveway", "drive-through"}) {
        const std::string yard = " Thighway=service,service=" + service;
        const std::string ways =
            "w1 Thighway=primary Nn1,n2\nw2" + yard + " Nn2,n3,n4,n1\nw3 Thighway=service Nn3,n5\n";
        EXPECT_EQ(penalties(ways), (Texts{"1>3:900", "2>3:900"})) << service;
        EXPECT_EQ(penalties(ways, built_in("truck")), penalties(ways));
        EXPECT_EQ(penalties(ways, built_in("bike")), Texts{});
        EXPECT_EQ(penalties(ways, built_in("routingkit-car")), Texts{});
    }
    const std::string road = "w1 Thighway=primary Nn1,n2\n";
    EXPECT_EQ(penalties(road + "w2 Thighway=service,service=alley Nn2,n3\n"), Texts{});
    EXPECT_EQ(penalties(road + "w2 Thighway=service,service=driveway,access=customers Nn2,n3\n"), Texts{"2>3:1800"});
}

}  // namespace
}  // namespace roadcut::testing
