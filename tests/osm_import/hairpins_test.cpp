#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

//   1 > - - .
//             3 - - 4       Way 1 leads from node 1 to node 3, and way 2 from there to node 2.
//   2 < - - '
const std::string kRampEnds = "n1 x20 y60.0001\nn2 x20 y59.9999\nn3 x20.002 y60\nn4 x20.004 y60\n";
const std::string kOffRamp = "w1 Thighway=motorway_link Nn1,n3\n";
const std::string kOnRamp = "w2 Thighway=motorway_link Nn3,n2\n";
const std::string kSharedLink = "w3 Thighway=motorway_link,oneway=no Nn3,n4\n";
const std::string kRamps = kRampEnds + kOffRamp + kOnRamp + kSharedLink;
const Texts kHairpin{"1>3>2"};

Texts turns_in(const std::string& map, const std::string& profile = "car") {
    return turns_of(import_map(map, built_in(profile)).network);
}

TEST(Hairpins, AreForbiddenAndCountedWhereTwoRampsJoin) {
    const auto [network, account] = import_map(kRamps);
    EXPECT_EQ(turns_of(network), kHairpin);
    EXPECT_EQ(account.hairpins, 1U);
    EXPECT_EQ(account.restrictions_applied, 0U);
    EXPECT_EQ(turns_in(kRamps, "truck"), kHairpin);
}

TEST(Hairpins, DoNotDependOnHowTheRampsAreDrawn) {
    EXPECT_EQ(turns_in(kRamps + "w1 v2 Thighway=trunk_link,oneway=-1 Nn3,n1\n"), kHairpin);
    EXPECT_EQ(turns_in(kRamps + "w3 v2 Thighway=secondary Nn3,n4\n"), kHairpin);
    EXPECT_EQ(turns_in(kRampEnds + kSharedLink + "w1 Thighway=motorway_link Nn1,n3,n2\n"), kHairpin);
    EXPECT_EQ(turns_in(kRamps + "n5 x20.002 y60\nw2 v2 Thighway=motorway_link Nn3,n5,n2\n"), kHairpin);
    EXPECT_EQ(turns_in(kRamps + "n1 v2 x179.999 y60.0001\nn2 v2 x179.999 y59.9999\nn3 v2 x-179.999 y60\n"
                                "n4 v2 x-179.99 y60\n"),
              kHairpin);
}

TEST(Hairpins, AWideTurnIsNone) {
    // At this latitude, a degree east is half as long as one north.
    const auto with_on_ramp_to = [](double north) {
        return turns_in(kRamps + fmt::format("n1 v2 x20 y60\nn2 v2 x20 y{:.4f}\n", 60 + north));
    };
    EXPECT_EQ(with_on_ramp_to(0.002), kHairpin);
    EXPECT_EQ(with_on_ramp_to(0.004), Texts{});
}

TEST(Hairpins, OtherRoadsAndVehiclesAreLeftAlone) {
    EXPECT_EQ(turns_in(kRamps + "w2 v2 Thighway=primary_link,oneway=yes Nn3,n2\n"), Texts{});
    EXPECT_EQ(turns_in(kRamps, "routingkit-car"), Texts{});
    const std::string open_to_all =
        kRampEnds + "w1 Thighway=trunk_link,oneway=yes,bicycle=yes Nn1,n3,n2\nw3 Thighway=primary Nn3,n4\n";
    EXPECT_EQ(turns_in(open_to_all), kHairpin);
    EXPECT_EQ(turns_in(open_to_all, "bike"), Texts{});
}

TEST(Hairpins, StayWhereNothingElseLeadsOntoTheRamp) {
    EXPECT_EQ(turns_in(kRampEnds + kOffRamp + kOnRamp), Texts{});
    EXPECT_EQ(turns_in(kRamps + "w3 v2 Thighway=motorway_link Nn3,n4\n"), Texts{});
    EXPECT_EQ(turns_in(kRamps + "r1 Ttype=restriction,restriction=no_u_turn Mw3@from,n4@via,w3@to\n"), Texts{"3>4>3"});
    EXPECT_EQ(turns_in(kRamps + "r1 Ttype=restriction,restriction=only_u_turn Mw1@from,n3@via,w2@to\n"),
              Texts{"1>3>4"});
}

}  // namespace
}  // namespace roadcut::testing
