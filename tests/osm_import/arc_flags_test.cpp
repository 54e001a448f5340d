#include <gtest/gtest.h>

#include "tests/osm_import/single_way.h"

namespace roadcut::testing {
namespace {

/// The names of an arc's flags but turns_anywhere. Arc 0 is forward and arc 1 backward.
std::string flags(const std::string& tags, const std::string& profile = "car", osm::ArcId arc = 0) {
    const osm::RoadNetwork network = import_way(tags, profile).network;
    if (network.osm_way_id.at(arc) != 1) return "closed";
    std::string names;
    for (std::size_t bit = 0; bit < osm::kArcFlagNames.size(); ++bit) {
        if ((network.arc_flags[arc] & ~osm::kTurnsAnywhere & 1U << bit) != 0)
            names += (names.empty() ? "" : " ") + std::string(osm::kArcFlagNames[bit]);
    }
    return names;
}

const std::string kMainRoad = "highway=primary,";

TEST(ArcFlags, NameWhatTheTagsSay) {
    EXPECT_EQ(flags(kMainRoad + "toll=no,bridge=no,tunnel=no,surface=asphalt"), "");
    EXPECT_EQ(flags(kMainRoad + "toll=yes,bridge=viaduct,junction=roundabout"), "toll bridge roundabout");
    EXPECT_EQ(flags(kMainRoad + "tunnel=building_passage,surface=asphalt;gravel,ford=yes"), "tunnel unpaved ford");
    EXPECT_EQ(flags("route=ferry,toll=yes"), "toll ferry");
    EXPECT_EQ(flags("route=ferry", "routingkit-car"), "ferry");
    EXPECT_EQ(flags("highway=track"), "unpaved");
    EXPECT_EQ(flags("highway=track,tracktype=grade1"), "");
    EXPECT_EQ(flags("highway=track,tracktype=grade3,surface=concrete"), "");
}

TEST(ArcFlags, ATollHoldsByVehicleAndDirection) {
    for (const std::string lorries_only :
         {"toll:hgv=yes", "toll:N3=yes", "toll=yes,toll:motorcar=no", "toll:conditional=yes%40%weight>3.5"}) {
        EXPECT_EQ(flags(kMainRoad + lorries_only), "") << lorries_only;
        EXPECT_EQ(flags(kMainRoad + lorries_only, "truck"), "toll") << lorries_only;
    }
    EXPECT_EQ(flags(kMainRoad + "toll:backward=yes"), "");
    EXPECT_EQ(flags(kMainRoad + "toll:backward=yes", "car", 1), "toll");
}

TEST(ArcFlags, DestinationOnlyFollowsTheTagThatDecidesAccess) {
    for (const std::string tags : {"access=destination", "motorcar=destination", "motor_vehicle=customers",
                                   "vehicle=agricultural;destination", "motorcar=destination,motor_vehicle=yes"}) {
        EXPECT_EQ(flags(kMainRoad + tags), "destination_only") << tags;
        EXPECT_EQ(flags(kMainRoad + tags, "truck"), "destination_only") << tags;
        EXPECT_EQ(flags(kMainRoad + tags + ",hgv=yes", "truck"), "") << tags;
    }
    EXPECT_EQ(flags(kMainRoad + "hgv=destination"), "");
    EXPECT_EQ(flags(kMainRoad + "motor_vehicle=destination", "bike"), "");
    EXPECT_EQ(flags(kMainRoad + "access=destination;yes"), "");
    EXPECT_EQ(flags(kMainRoad + "vehicle:backward=destination"), "");
    EXPECT_EQ(flags(kMainRoad + "vehicle:backward=destination", "car", 1), "destination_only");
}

TEST(ArcFlags, TellPushingAndTheConditionsThatStayOpen) {
    EXPECT_EQ(flags("highway=footway", "bike"), "pushed");
    EXPECT_EQ(flags("highway=footway,bicycle=yes", "bike"), "");
    EXPECT_EQ(flags(kMainRoad + "bicycle=dismount", "bike"), "pushed");
    EXPECT_EQ(flags(kMainRoad + "motor_vehicle:conditional=no%40%Su"), "conditional");
    EXPECT_EQ(flags(kMainRoad + "motor_vehicle:conditional=no%40%Su", "bike"), "");
    EXPECT_EQ(flags(kMainRoad + "vehicle:backward:conditional=no%40%Su"), "");
    EXPECT_EQ(flags(kMainRoad + "vehicle:conditional=no%40%(weight>7.5%20%AND%20%Su)"), "");
    EXPECT_EQ(flags(kMainRoad + "vehicle:conditional=no%40%(weight>7.5%20%AND%20%Su)", "truck"), "conditional");
    EXPECT_EQ(flags(kMainRoad + "seasonal=winter"), "conditional");
}

TEST(RoadClass, IsTheHighwayOrAFerry) {
    const auto class_of = [](const std::string& tags, const std::string& profile) {
        return osm::kRoadClassNames.at(import_way(tags, profile).network.road_class.at(0));
    };
    EXPECT_EQ(class_of("highway=trunk_link", "car"), "trunk_link");
    EXPECT_EQ(class_of("route=ferry", "car"), "ferry");
    EXPECT_EQ(class_of("man_made=pier", "foot"), "other");
}

TEST(RouteWeight, PaysOnceForEnteringStreetsForDestinations) {
    osm::Profile van = built_in("car");
    van.destination_penalty.seconds = 7;
    const std::string zone = " Thighway=residential,access=destination ";
    const osm::RoadNetwork network = import_map(nodes_in_a_row(1, 5) + "w1 Thighway=primary Nn1,n2\nw2" + zone +
                                                    "Nn2,n3\nw3" + zone + "Nn3,n4\nw4 Thighway=primary Nn4,n5\n",
                                                van)
                                         .network;
    const Texts arcs = arcs_of(network);
    for (osm::ArcId arc = 0; arc < network.arc_count(); ++arc) {
        const bool enters = arcs[arc] == "2>3" || arcs[arc] == "4>3";
        EXPECT_EQ(network.route_weight[arc] - network.travel_time[arc], enters ? 7000U : 0U) << arcs[arc];
    }
}

}  // namespace
}  // namespace roadcut::testing
