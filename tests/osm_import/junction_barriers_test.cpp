#include <gtest/gtest.h>

#include <map>

#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

const std::string kPrivateGate = "barrier=gate,access=private";

//       2
//   1   5   3      The barrier is on node 5. Returns the groups of the other nodes that stay joined, as "13 2".
//       4
std::string groups(const std::string& barrier, const Texts& ways, const std::string& profile = "car") {
    std::string map = "n1 x-0.01 y0\nn2 x0 y0.01\nn3 x0.01 y0\nn4 x0 y-0.01\nn5 T" + barrier + " x0 y0\n";
    for (std::size_t i = 0; i < ways.size(); ++i) map += "w" + std::to_string(i + 1) + " Thighway=" + ways[i] + "\n";
    const osm::RoadNetwork network = import_map(map, built_in(profile)).network;
    std::map<osm::NodeId, std::string> by_hub;
    for (osm::NodeId node = 0; node < network.node_count() && network.osm_node_id[node] < 5; ++node) {
        const osm::NodeId next = network.head[network.first_out[node]];
        by_hub[network.osm_node_id[next] == 5 ? next : std::min(node, next)] +=
            std::to_string(network.osm_node_id[node]);
    }
    Texts sorted;
    for (const auto& [hub, group] : by_hub) sorted.push_back(group);
    std::ranges::sort(sorted);
    std::string text;
    for (const std::string& group : sorted) text += (text.empty() ? "" : " ") + group;
    return text;
}

TEST(JunctionBarriers, LeaveTheThroughRoadWholeBesideAClosedOne) {
    EXPECT_EQ(groups(kPrivateGate, {"primary Nn1,n5,n3", "service,access=private Nn5,n2"}), "13");
    EXPECT_EQ(groups(kPrivateGate, {"service Nn1,n5", "service Nn5,n3", "service,access=private Nn2,n5,n4"}), "13");
    EXPECT_EQ(groups(kPrivateGate, {"primary Nn1,n5,n3", "residential Nn5,n4", "service,access=private Nn5,n2"}),
              "134");
}

TEST(JunctionBarriers, CutOffTheLesserRoad) {
    for (const std::string& barrier : Texts{kPrivateGate, "barrier=bollard", "motorcar=no", "maxheight=1.5"}) {
        EXPECT_EQ(groups(barrier, {"primary Nn1,n5,n3", "service Nn5,n2"}), "13 2") << barrier;
        EXPECT_EQ(groups(barrier, {"primary Nn1,n5", "secondary Nn2,n5", "service Nn3,n5,n4"}), "12 3 4") << barrier;
    }
    EXPECT_EQ(groups("barrier=stile", {"residential Nn1,n5,n3", "path Nn5,n2"}, "bike"), "13 2");
}

TEST(JunctionBarriers, AmongEqualRoadsKeepTheOneThatPassesOrRunsStraight) {
    EXPECT_EQ(groups(kPrivateGate, {"residential Nn1,n5,n2", "residential Nn5,n3"}), "12 3");
    EXPECT_EQ(groups(kPrivateGate, {"residential Nn1,n5", "residential Nn5,n2", "residential Nn5,n3"}), "13 2");
}

TEST(JunctionBarriers, BlockAllWhereNoRoadIsASideRoad) {
    EXPECT_EQ(groups("barrier=bollard", {"residential Nn1,n5,n3", "residential Nn2,n5,n4"}), "1 2 3 4");
    EXPECT_EQ(groups(kPrivateGate, {"primary Nn1,n5", "service Nn5,n3"}), "1 3");
}

TEST(JunctionBarriers, GuardAPathOnlyWhereThatIsLikely) {
    EXPECT_EQ(groups("barrier=bollard", {"primary Nn1,n5,n3", "cycleway Nn5,n2"}), "13");
    EXPECT_EQ(groups(kPrivateGate, {"residential Nn1,n5,n3", "footway Nn5,n2"}), "13");
    EXPECT_EQ(groups("barrier=stile", {"track Nn1,n5,n3", "footway Nn5,n2"}), "13");
    EXPECT_EQ(groups("barrier=bollard", {"residential Nn1,n5,n3", "footway Nn5,n2"}), "1 3");
    EXPECT_EQ(groups(kPrivateGate, {"service Nn1,n5,n3", "footway Nn5,n2"}), "1 3");
    EXPECT_EQ(groups("motor_vehicle=no", {"primary Nn1,n5,n3", "footway Nn2,n5,n4"}), "1 3");
}

TEST(JunctionBarriers, AThroughRoadMayLoseAnArmToAnAbsentNode) {
    EXPECT_EQ(groups(kPrivateGate, {"primary Nn1,n5,n9", "service Nn5,n2"}), "1 2");
}

}  // namespace
}  // namespace roadcut::testing
