#include <gtest/gtest.h>

#include "tests/osm_import/single_way.h"

namespace roadcut::testing {
namespace {

TEST(Highways, EachProfileTakesItsOwnKinds) {
    EXPECT_EQ(use("highway=footway"), "highway_type");
    EXPECT_EQ(use("highway=bridleway", "bike"), "highway_type");
    EXPECT_EQ(use("highway=footway", "foot"), "both");
    EXPECT_EQ(use("highway=cycleway", "bike"), "both");
    EXPECT_EQ(use("highway=motorway", "bike"), "highway_type");
    EXPECT_EQ(use("highway=motorway", "foot"), "highway_type");
    EXPECT_EQ(use("highway=raceway,motorcar=yes"), "highway_type");
    EXPECT_EQ(use("building=yes"), "no arcs");
}

TEST(Highways, SomeOpenOnlyToAVehicleThatIsNamed) {
    EXPECT_EQ(use("highway=bridleway,bicycle=yes", "bike"), "both");
    EXPECT_EQ(use("highway=bridleway,access=yes", "bike"), "highway_type");
    EXPECT_EQ(use("highway=pedestrian,motor_vehicle=destination"), "both");
    EXPECT_EQ(use("highway=trunk,motorroad=yes"), "both");
    EXPECT_EQ(use("highway=trunk,motorroad=yes", "bike"), "motorroad");
    EXPECT_EQ(use("highway=trunk,motorroad=yes,foot=yes", "foot"), "both");
}

TEST(Highways, AreasAndUnfinishedOrImpassableRoadsAreRejected) {
    EXPECT_EQ(use("highway=service,area=yes"), "area");
    EXPECT_EQ(use("highway=pedestrian,area=yes", "foot"), "both");
    EXPECT_EQ(use("highway=construction,construction=primary,motorcar=yes"), "construction");
    EXPECT_EQ(use("highway=proposed"), "construction");
    EXPECT_EQ(use("highway=primary,construction=yes"), "construction");
    EXPECT_EQ(use("highway=primary,construction=minor"), "both");
    EXPECT_EQ(use("highway=track,smoothness=impassable"), "impassable");
}

TEST(Access, TheMostSpecificTagWins) {
    EXPECT_EQ(use("highway=service,access=no"), "access");
    EXPECT_EQ(use("highway=service,access=no,motorcar=yes"), "both");
    EXPECT_EQ(use("highway=service,access=yes,vehicle=no"), "access");
    EXPECT_EQ(use("highway=service,vehicle=no,motor_vehicle=yes"), "both");
    EXPECT_EQ(use("highway=service,motor_vehicle=yes,motorcar=no"), "access");
    EXPECT_EQ(use("highway=service,motor_vehicle=no", "bike"), "both");
    EXPECT_EQ(use("highway=service,vehicle=no", "bike"), "access");
    EXPECT_EQ(use("highway=service,vehicle=no", "foot"), "both");
    EXPECT_EQ(use("highway=primary,bicycle=use_sidepath", "bike"), "access");
}

TEST(Access, DestinationIsOpenAndPrivateIsClosed) {
    EXPECT_EQ(use("highway=service,access=destination"), "both");
    EXPECT_EQ(use("highway=service,access=private"), "access");
}

TEST(Access, AListOpensIfOneOfItsValuesDoes) {
    EXPECT_EQ(use("highway=track,motor_vehicle=no;agricultural"), "access");
    EXPECT_EQ(use("highway=track,motor_vehicle=agricultural;%20%destination"), "both");
}

TEST(Access, AnUnknownValueLeavesTheDecisionToTheNextTag) {
    EXPECT_EQ(use("highway=service,motorcar=maybe,access=no"), "access");
    EXPECT_EQ(use("highway=service,motorcar=maybe"), "both");
    EXPECT_EQ(unreadable("highway=service,motorcar=maybe"), Texts{"access:1"});
}

TEST(Access, AValueThatNamesOtherUsersClosesTheWay) {
    for (const std::string value : {"taxi", "share_taxi", "minibus", "foot", "emergency_vehicle", "service", "hgv",
                                    "bicycle", "employees", "taxi;bus", "Private"}) {
        EXPECT_EQ(use("highway=residential,access=" + value), "access") << value;
        EXPECT_EQ(use("highway=residential,motor_vehicle=" + value), "access") << value;
        EXPECT_EQ(unreadable("highway=residential,access=" + value), Texts{}) << value;
    }
    EXPECT_EQ(use("highway=residential,access=taxi", "bike"), "access");
    EXPECT_EQ(use("highway=residential,access=taxi;destination"), "both");
    EXPECT_EQ(use("highway=residential,status=impassable"), "impassable");
}

TEST(Access, AValueThatNamesTheVehicleOpensTheWay) {
    EXPECT_EQ(use("highway=residential,access=foot", "foot"), "both");
    EXPECT_EQ(use("highway=residential,access=no,vehicle=bicycle;taxi", "bike"), "both");
    EXPECT_EQ(use("highway=residential,access=no,motor_vehicle=hgv", "truck"), "both");
}

TEST(Access, BindsOnANodeWithoutABarrier) {
    EXPECT_FALSE(passes("motor_vehicle=no"));
    EXPECT_TRUE(passes("motor_vehicle=no", "bike"));
    EXPECT_FALSE(passes("access=private,entrance=main", "foot"));
    EXPECT_FALSE(passes("barrier=no,access=taxi"));
    EXPECT_TRUE(passes("access=no,motorcar=yes"));
    EXPECT_FALSE(passes("hgv=no", "truck"));
    EXPECT_FALSE(passes("railway=level_crossing,access=private"));
}

TEST(Access, OfACrossingOrACarParkLeavesTheRoadOpen) {
    EXPECT_TRUE(passes("highway=crossing,bicycle=no", "bike"));
    EXPECT_TRUE(passes("highway=traffic_signals,foot=no", "foot"));
    EXPECT_TRUE(passes("amenity=parking,access=private"));
}

TEST(Access, MayDifferByDirection) {
    EXPECT_EQ(use("highway=service,motor_vehicle:forward=no"), "backward");
    EXPECT_EQ(use("highway=service,vehicle:backward=no,bicycle=yes", "bike"), "both");
}

TEST(Oneway, IsReadInAllItsSpellings) {
    for (const std::string value : {"yes", "true", "1", "Yes"})
        EXPECT_EQ(use("highway=primary,oneway=" + value), "forward");
    for (const std::string value : {"-1", "reverse"}) EXPECT_EQ(use("highway=primary,oneway=" + value), "backward");
    for (const std::string value : {"no", "false", "0"}) EXPECT_EQ(use("highway=motorway,oneway=" + value), "both");
    EXPECT_EQ(use("highway=primary,oneway=yes;no"), "both");
    EXPECT_EQ(unreadable("highway=primary,oneway=yes;no"), Texts{"oneway:1"});
}

TEST(Oneway, IsImpliedOnRoundaboutsAndMotorways) {
    EXPECT_EQ(use("highway=primary,junction=roundabout"), "forward");
    EXPECT_EQ(use("highway=primary,junction=circular", "bike"), "forward");
    EXPECT_EQ(use("highway=primary,junction=roundabout,oneway=-1"), "backward");
    EXPECT_EQ(use("highway=motorway"), "forward");
    EXPECT_EQ(use("highway=motorway_link"), "forward");
    EXPECT_EQ(use("highway=trunk"), "both");
}

TEST(Oneway, AReversibleRoadIsClosedAndAnAlternatingOneOpen) {
    EXPECT_EQ(use("highway=primary,oneway=reversible"), "reversible");
    EXPECT_EQ(use("highway=primary,oneway=alternating"), "both");
}

TEST(Oneway, BindsWalkersOnlyByName) {
    EXPECT_EQ(use("highway=primary,oneway=yes", "foot"), "both");
    EXPECT_EQ(use("highway=steps,oneway:foot=yes", "foot"), "forward");
}

TEST(Oneway, ContraflowIsForCyclistsAlone) {
    for (const std::string tags : {"oneway:bicycle=no", "cycleway=opposite", "cycleway:left=opposite_lane",
                                   "bicycle:backward=yes", "cycleway:left=lane,cycleway:left:oneway=-1"}) {
        EXPECT_EQ(use("highway=residential,oneway=yes," + tags, "bike"), "both") << tags;
        EXPECT_EQ(use("highway=residential,oneway=yes," + tags), "forward") << tags;
    }
    EXPECT_EQ(use("highway=residential,oneway=yes,cycleway:right=lane,cycleway:right:oneway=yes", "bike"), "forward");
    EXPECT_EQ(use("highway=residential,oneway=yes,bicycle=yes", "bike"), "forward");
    EXPECT_EQ(use("highway=residential,oneway=-1,cycleway=opposite", "bike"), "both");
}

TEST(Maxspeed, IsReadInEveryUnit) {
    EXPECT_EQ(speed("highway=primary"), 65);
    EXPECT_EQ(speed("highway=primary,maxspeed=80"), driven(80));
    EXPECT_EQ(speed("highway=primary,maxspeed=80%20%km/h"), driven(80));
    EXPECT_EQ(speed("highway=primary,maxspeed=30%20%mph"), driven(48.28));
    EXPECT_EQ(speed("highway=primary,maxspeed=30mph"), driven(48.28));
    EXPECT_EQ(speed("highway=primary,maxspeed=10%20%knots"), driven(18.52));
    EXPECT_EQ(speed("highway=primary,maxspeed=60;40"), driven(40));
}

TEST(Maxspeed, ZoneCodesAndWordsStandForLimits) {
    EXPECT_EQ(speed("highway=primary,maxspeed=DE:urban"), driven(50));
    EXPECT_EQ(speed("highway=primary,maxspeed=DE:rural"), driven(100));
    EXPECT_EQ(speed("highway=primary,maxspeed=IT:rural"), driven(90));
    EXPECT_EQ(speed("highway=primary,maxspeed=DE:zone30"), driven(30));
    EXPECT_EQ(speed("highway=primary,maxspeed=DE:zone:20"), driven(20));
    EXPECT_EQ(speed("highway=primary,maxspeed=GB:zone20"), driven(32.19));
    EXPECT_EQ(speed("highway=primary,maxspeed=walk"), driven(6));
    EXPECT_EQ(speed("highway=motorway,maxspeed=none"), driven(140));
    EXPECT_EQ(speed("highway=primary,maxspeed=signals"), 65);
    EXPECT_EQ(unreadable("highway=primary,maxspeed=signals"), Texts{});
}

TEST(Maxspeed, ZonesHaveTheirCountrysLimit) {
    EXPECT_EQ(speed("highway=motorway,maxspeed=UK:motorway"), speed("highway=motorway,maxspeed=GB:motorway"));
    EXPECT_NEAR(speed("highway=motorway,maxspeed=UK:motorway"), driven(70 * 1.609344), 0.4);
    EXPECT_EQ(speed("highway=motorway,maxspeed=BY:urban"), driven(60));
    EXPECT_EQ(speed("highway=primary,maxspeed=NO:rural"), driven(80));
    EXPECT_EQ(speed("highway=primary,maxspeed=BE-BRU:rural"), driven(70));
    EXPECT_EQ(speed("highway=primary,maxspeed=de:rural"), driven(100));
}

TEST(Maxspeed, IsImpliedByTheTagsThatNameAZone) {
    for (const std::string key : {"maxspeed:type", "zone:maxspeed", "source:maxspeed"}) {
        const std::string tags = "highway=primary," + key;
        EXPECT_EQ(speed(tags + "=DE:urban"), driven(50)) << key;
        EXPECT_EQ(speed(tags + "=DE:30"), driven(30)) << key;
        EXPECT_EQ(speed(tags + "=DE:urban,maxspeed=70"), driven(70)) << key;
        EXPECT_EQ(speed(tags + ":backward=DE:rural", "car", 1), driven(100)) << key;
        for (const std::string text : {"=sign", "=survey", "=DE:274", "=none", "=http://example.org:80"}) {
            EXPECT_EQ(speed(tags + text), 65) << key << text;
            EXPECT_EQ(unreadable(tags + text), Texts{}) << key << text;
        }
    }
    EXPECT_EQ(speed("highway=primary,zone:maxspeed=DE:urban,source:maxspeed=DE:zone30"), driven(30));
}

TEST(Maxspeed, NonsenseIsCountedAndLeavesTheUsualSpeed) {
    for (const std::string value : {"0", "9999", "-30", "fast", "nan", "1e2", "50%20%furlongs", ";", "DE:"}) {
        EXPECT_EQ(speed("highway=primary,maxspeed=" + value), 65) << value;
        EXPECT_EQ(unreadable("highway=primary,maxspeed=" + value), Texts{"maxspeed:1"}) << value;
    }
}

TEST(Maxspeed, MayDifferByDirectionAndVehicle) {
    EXPECT_EQ(speed("highway=primary,maxspeed=60,maxspeed:forward=80"), driven(80));
    EXPECT_EQ(speed("highway=primary,maxspeed=60,maxspeed:forward=80", "car", 1), driven(60));
    EXPECT_EQ(speed("highway=primary,maxspeed:backward=40", "car", 1), driven(40));
    EXPECT_EQ(speed("highway=primary,maxspeed=80,maxspeed:motorcar=60,maxspeed:hgv=40"), driven(60));
}

TEST(Maxspeed, OnlySlowsACyclist) {
    EXPECT_EQ(speed("highway=primary,maxspeed=100", "bike"), 18);
    EXPECT_EQ(speed("highway=primary,maxspeed=10", "bike"), 10);
}

TEST(Speed, IsCappedByTheVehicleAndByOtherTags) {
    EXPECT_EQ(speed("highway=motorway,maxspeed=200"), 130);
    EXPECT_EQ(speed("highway=primary,maxspeed=100,surface=gravel"), 40);
    EXPECT_EQ(speed("highway=footway,bicycle=dismount", "bike"), 4);
}

TEST(Ferries, CarryCarsUnlessTheyNameOnlyPassengers) {
    EXPECT_EQ(use("route=ferry"), "both");
    EXPECT_EQ(use("route=ferry,foot=yes"), "ferry");
    EXPECT_EQ(use("route=ferry,foot=yes,motorcar=yes"), "both");
    EXPECT_EQ(use("route=ferry,motor_vehicle=no"), "access");
    EXPECT_EQ(use("route=ferry,motor_vehicle=no", "foot"), "both");
    EXPECT_EQ(use("route=shuttle_train,motorcar=yes"), "both");
    EXPECT_EQ(use("route=shuttle_train,motorcar=yes", "foot"), "ferry");
}

TEST(Ferries, TakeTheirDurationInAnyNotation) {
    for (const std::string value : {"90", "1:30", "01:30:00", "PT1H30M", "PT5400S", "P0DT1.5H"}) {
        EXPECT_EQ(import_way("route=ferry,duration=" + value, "car").network.travel_time[0], 5'400'000U) << value;
    }
    for (const std::string value : {"0", "00:00", "long", "1:2:3:4", "P1M", "PT", "-5"}) {
        EXPECT_EQ(speed("route=ferry,duration=" + value), 20) << value;
        EXPECT_EQ(unreadable("route=ferry,duration=" + value), Texts{"duration:1"}) << value;
    }
}

TEST(Barriers, BlockSomeVehicles) {
    EXPECT_FALSE(passes("barrier=bollard"));
    EXPECT_TRUE(passes("barrier=bollard", "bike"));
    EXPECT_FALSE(passes("barrier=stile", "bike"));
    EXPECT_TRUE(passes("barrier=stile", "foot"));
    EXPECT_TRUE(passes("barrier=gate"));
    EXPECT_TRUE(passes("barrier=toll_booth"));
}

TEST(Barriers, ThatAreSolidStopWhoeverCannotGetPast) {
    for (const std::string wall : {"hedge", "city_wall", "retaining_wall"}) {
        for (const char* profile : {"car", "truck", "bike", "foot"})
            EXPECT_FALSE(passes("barrier=" + wall, profile)) << wall << ' ' << profile;
    }
    for (const std::string rail : {"guard_rail", "cable_barrier", "handrail"}) {
        EXPECT_FALSE(passes("barrier=" + rail)) << rail;
        EXPECT_FALSE(passes("barrier=" + rail, "bike")) << rail;
        EXPECT_TRUE(passes("barrier=" + rail, "foot")) << rail;
    }
    for (const std::string narrow : {"rope", "tank_trap", "wicket_gate", "horse_stile", "kent_carriage_gap", "bar"}) {
        EXPECT_FALSE(passes("barrier=" + narrow)) << narrow;
        EXPECT_TRUE(passes("barrier=" + narrow, "bike")) << narrow;
    }
}

TEST(Lists, OfBarriersOrSurfacesCountByTheirStrictestValue) {
    for (const std::string list : {"bollard;block", "gate;bollard", "bollard;%20%gate", "no;block", "Bollard"})
        EXPECT_FALSE(passes("barrier=" + list)) << list;
    EXPECT_TRUE(passes("barrier=gate;cattle_grid"));
    EXPECT_TRUE(passes("barrier=gate;bollard,motorcar=yes"));
    EXPECT_EQ(speed("highway=primary,surface=asphalt;sand;gravel"), 15);
    EXPECT_EQ(use("highway=primary,smoothness=bad;impassable"), "impassable");
}

TEST(Barriers, FollowTheirAccessTags) {
    EXPECT_TRUE(passes("barrier=bollard,motorcar=yes"));
    EXPECT_FALSE(passes("barrier=gate,access=private"));
    EXPECT_TRUE(passes("barrier=gate,access=private,foot=yes", "foot"));
    EXPECT_FALSE(passes("barrier=gate,locked=yes"));
}

TEST(RoutingKitRules, KeepItsOddities) {
    const std::string profile = "routingkit-car";
    EXPECT_EQ(use("junction=yes,access=no", profile), "both");
    EXPECT_EQ(use("ferry=yes", profile), "both");
    EXPECT_EQ(use("highway=service,access=no,motorcar=yes", profile), "access");
    EXPECT_EQ(use("highway=service,vehicle=no,area=yes,smoothness=impassable", profile), "both");
    EXPECT_EQ(use("highway=bicycle_road,motorcar=yes", profile), "both");
    EXPECT_EQ(use("highway=road", profile), "highway_type");
    EXPECT_EQ(use("highway=anything,maxspeed=fast", profile), "both");
    EXPECT_EQ(use("highway=footway,maxspeed=5", profile), "highway_type");
    EXPECT_EQ(use("highway=motorway,oneway=perhaps", profile), "both");
    EXPECT_TRUE(passes("barrier=bollard", profile));
}

TEST(RoutingKitRules, AReversibleRoadMakesNodesButNoArcs) {
    const osm::RoadNetwork network = import_way("highway=primary,oneway=reversible", "routingkit-car").network;
    EXPECT_EQ(network.osm_node_id, (std::vector<osm::OsmId>{1, 2, 3, 4}));
    EXPECT_EQ(arcs_of(network), (Texts{"3>4", "4>3"}));
}

}  // namespace
}  // namespace roadcut::testing
