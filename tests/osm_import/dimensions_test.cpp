#include <gtest/gtest.h>

#include "osm_import/profile/tag_values.h"
#include "tests/osm_import/single_way.h"

namespace roadcut::testing {
namespace {

TEST(Measures, LengthsAreReadInEverySpelling) {
    for (const char* value : {"3.5", "3,5", "3.5 m", "3.50m", "3,5 Metres", "3.5 m.", "350 cm", "3500 mm"})
        EXPECT_NEAR(osm::parse_metres(value).value_or(0), 3.5, 1e-9) << value;
    for (const char* value :
         {"11'6\"", "11' 6\"", "11'6''", "11'6", "11'-6\"", "11 ft 6 in", "11.5 ft", "11′6″", "11’6”", "138\""})
        EXPECT_NEAR(osm::parse_metres(value).value_or(0), 3.5052, 1e-9) << value;
    for (const char* value : {"", "0", "-2", "low", "3.5 t", "3 m 5", "1e1", "3.5.1", "nan", "11'6\"2", "."})
        EXPECT_EQ(osm::parse_metres(value), std::nullopt) << value;
}

TEST(Measures, WeightsAreReadInEverySpelling) {
    for (const char* value : {"7.5", "7,5", "7.5 t", "7.5T", "7.500", "7,5 tonnes", "7500 kg", "7,500 kg", "7.500kg"})
        EXPECT_NEAR(osm::parse_tonnes(value).value_or(0), 7.5, 1e-9) << value;
    for (const char* value : {"10 st", "20000 lbs", "20,000 lb"})
        EXPECT_NEAR(osm::parse_tonnes(value).value_or(0), 9.0718474, 1e-9) << value;
    for (const char* value : {"7.5 tons gross", "7.5 Metric Tonnes", "7.5t MGW", "7,500 kilograms", "7500 kgs"})
        EXPECT_NEAR(osm::parse_tonnes(value).value_or(0), 7.5, 1e-9) << value;
    for (const char* value : {"10 short tons", "10 US tons (gross)", "20,000 pounds", "20000 lbs. GVW"})
        EXPECT_NEAR(osm::parse_tonnes(value).value_or(0), 9.0718474, 1e-9) << value;
    EXPECT_NEAR(osm::parse_tonnes("10 long tons").value_or(0), 10.160469088, 1e-9);
    for (const char* value : {"", "0", "heavy", "3 s", "3 m", "3 persons", "3 t 5"})
        EXPECT_EQ(osm::parse_tonnes(value), std::nullopt) << value;
}

TEST(Dimensions, EachLimitClosesWaysAndNodesToWhatIsLarger) {
    for (const std::string tag : {"maxheight=3.9",
                                  "maxheight:physical=12'",
                                  "maxwidth=2.5",
                                  "maxwidth:physical=2.3",
                                  "maxlength=12",
                                  "maxlength:physical=12",
                                  "maxweight=8000%20%lbs",
                                  "maxweight:hgv=1",
                                  "maxweightrating=7.5",
                                  "maxweightrating:hgv=3.5",
                                  "maxaxleload=10",
                                  "maxgcweight=12",
                                  "maxgcweightrating=12",
                                  "maxgcweightrating:hgv=12",
                                  "maxheight:legal=3.5",
                                  "maxbogieweight=10",
                                  "maxaxles=4",
                                  "maxaxles:hgv=3%20%axles",
                                  "maxheight=below_default",
                                  "maxheight:physical=below_default"}) {
        EXPECT_EQ(use("highway=primary," + tag, "truck"), "dimensions") << tag;
        EXPECT_FALSE(passes(tag, "truck")) << tag;
        EXPECT_EQ(use("highway=primary," + tag), "both") << tag;
        EXPECT_TRUE(passes(tag)) << tag;
    }
}

TEST(Dimensions, AVehicleAsLargeAsTheLimitPasses) {
    EXPECT_EQ(
        use("highway=primary,maxheight=4,maxwidth=255%20%cm,maxlength=16.5,maxaxles=5,maxweight=40000%20%kg", "truck"),
        "both");
}

TEST(Dimensions, ACarHasASizeAndACyclistNone) {
    EXPECT_EQ(use("highway=service,maxheight=1.2"), "dimensions");
    EXPECT_EQ(use("highway=service,maxheight=1.2", "bike"), "both");
    EXPECT_EQ(use("highway=service,maxheight=1.2", "routingkit-car"), "both");
    EXPECT_FALSE(passes("barrier=height_restrictor,maxheight=1.5,motorcar=yes"));
}

TEST(Dimensions, TheMostSpecificLegalLimitAndThePhysicalOneBothHold) {
    EXPECT_EQ(use("highway=primary,maxweight=3.5,maxweight:hgv=none", "truck"), "both");
    EXPECT_EQ(use("highway=primary,maxheight=default,maxheight:physical=3", "truck"), "dimensions");
    EXPECT_EQ(use("highway=primary,maxheight=3.8,maxheight:physical=4.2", "truck"), "dimensions");
    EXPECT_EQ(use("highway=primary,maxheight:backward=3", "truck"), "forward");
    EXPECT_EQ(use("highway=primary,maxheight=4.5;3", "truck"), "dimensions");
    EXPECT_EQ(use("route=ferry,maxweight=12", "truck"), "dimensions");
}

TEST(Dimensions, WordsSetNoLimitAndNonsenseIsCounted) {
    for (const std::string value : {"default", "none", "unsigned", "tall", "0"}) {
        EXPECT_EQ(use("highway=primary,maxheight=" + value, "truck"), "both") << value;
        EXPECT_EQ(unreadable("highway=primary,maxheight=" + value, "truck"),
                  value == "tall" || value == "0" ? Texts{"dimension:1"} : Texts{});
    }
}

bool is_open_to(const osm::Profile& profile, const std::string& tag) {
    const std::string ways = "w1 Thighway=primary Nn1,n2\nw2 Thighway=primary," + tag + " Nn2,n3\n";
    return import_map(nodes_in_a_row(1, 3) + ways, profile).account.ways_kept == 2;
}

TEST(Dimensions, AnEmptyLorryIsStillBoundByItsRating) {
    osm::Profile empty = built_in("truck");
    empty.dimensions.weight = 14;
    empty.dimensions.weight_rating = 40;
    EXPECT_TRUE(is_open_to(empty, "maxweight=16"));
    EXPECT_FALSE(is_open_to(empty, "maxweightrating=16"));
}

TEST(Truck, ObeysTheTagsForLorries) {
    EXPECT_EQ(use("highway=primary,hgv=yes,hgv_articulated=no", "truck"), "access");
    EXPECT_EQ(use("highway=primary,maxweight:hgv_articulated=18", "truck"), "dimensions");
    EXPECT_EQ(use("highway=primary,hgv=no", "truck"), "access");
    EXPECT_EQ(use("highway=primary,hgv=no"), "both");
    EXPECT_EQ(use("highway=primary,motor_vehicle=no,hgv=designated", "truck"), "both");
    EXPECT_EQ(use("highway=track", "truck"), "highway_type");
    EXPECT_EQ(speed("highway=trunk,maxspeed=100,maxspeed:hgv=60", "truck"), driven(60));
    EXPECT_EQ(speed("highway=motorway,maxspeed=130", "truck"), 80);
}

TEST(Truck, SharesABanOnCarsButNotTheirPermission) {
    for (const std::string tags : {"motorcar=no", "motorcar=private", "motorcar=no,motor_vehicle=yes",
                                   "motorcar=yes,motor_vehicle=no", "motorcar=yes,access=no"}) {
        EXPECT_EQ(use("highway=primary," + tags, "truck"), "access") << tags;
        EXPECT_FALSE(passes("barrier=gate," + tags, "truck")) << tags;
        EXPECT_FALSE(passes(tags, "truck")) << tags;
        EXPECT_EQ(use("highway=primary,hgv=yes," + tags, "truck"), "both") << tags;
        EXPECT_TRUE(passes("barrier=gate,hgv=destination," + tags, "truck")) << tags;
    }
    EXPECT_EQ(use("highway=primary,motorcar:backward=no", "truck"), "forward");
    EXPECT_EQ(use("highway=primary,motorcar=no,motorcar:backward=yes", "truck"), "backward");
    EXPECT_EQ(use("highway=pedestrian,motorcar=yes", "truck"), "highway_type");
    EXPECT_FALSE(passes("barrier=bollard,motorcar=yes", "truck"));
    EXPECT_EQ(use("highway=primary,motorcar=no", "bike"), "both");
}

TEST(Conditions, OnSizeOrWeightAloneHoldAtAllTimes) {
    for (const char* value :
         {"no @ (weight>7.5)", "no@weight > 7,5 t", "no @ (weight>=40)", "no @ (maxweight > 3.5)",
          "no @ (length>12 AND height>11'6\")", "no @ (axleload>10)", "no @ axles>3", "no @ (weightrating>3500 kg)",
          "yes @ (Mo-Fr 6:00-9:00; Sa); no @ (width>2.2)", "no @ (Su; weight>12)", "yes @ weight>1; no @ weight>3"}) {
        const std::string tag = conditional("motor_vehicle", value);
        EXPECT_EQ(use("highway=primary," + tag, "truck"), "access") << value;
        EXPECT_FALSE(passes(tag, "truck")) << value;
        EXPECT_EQ(use("highway=primary," + tag), "both") << value;
    }
}

TEST(Conditions, ThatTheVehicleFailsOrThatNameATimeAreNotApplied) {
    for (const char* value :
         {"no @ (weight>40)", "no @ (weight<7.5)", "no @ (weight>7.5 AND 22:00-06:00)", "no @ wet",
          "no @ (weight>heavy)", "no @ hazmat", "no @ ()", "no @", "@ weight>1", "no", "no @ ((weight"})
        EXPECT_EQ(use("highway=primary," + conditional("hgv", value), "truck"), "both") << value;
    EXPECT_EQ(use("highway=primary," + conditional("vehicle", "no @ (weight<7.5)"), "bike"), "both");
}

TEST(Conditions, OverruleThePlainTagOfTheirOwnKey) {
    const std::string road = "highway=trunk,";
    EXPECT_EQ(use(road + "motorcar=no," + conditional("motorcar", "yes @ weight<3.5")), "both");
    EXPECT_EQ(use(road + "hgv=yes," + conditional("access", "no @ weight>3.5"), "truck"), "both");
    EXPECT_EQ(use(road + conditional("hgv:backward", "no @ weight>3.5"), "truck"), "forward");
    EXPECT_EQ(use(road + conditional("oneway", "-1 @ length>10"), "truck"), "backward");
    EXPECT_EQ(use(road + conditional("maxlength", "12 @ weight>7.5"), "truck"), "dimensions");
    EXPECT_EQ(speed(road + "maxspeed=100," + conditional("maxspeed:hgv", "60 @ weight>7.5"), "truck"), driven(60));
}

TEST(Truck, HeedsBansOnDangerousGoodsOnlyIfItCarriesThem) {
    osm::Profile tanker = built_in("truck");
    tanker.hazmat = true;
    for (const std::string tag : {"hazmat=no", "hazmat:water=no", "hazmat:E=no"}) {
        EXPECT_FALSE(is_open_to(tanker, tag)) << tag;
        EXPECT_TRUE(is_open_to(built_in("truck"), tag)) << tag;
    }
    EXPECT_TRUE(is_open_to(tanker, "hazmat=designated"));
}

}  // namespace
}  // namespace roadcut::testing
