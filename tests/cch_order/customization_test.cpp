#include "cch_order/customize/customization.h"

#include <gtest/gtest.h>

#include "cch_order/tree/elimination_tree.h"
#include "cch_order/verify/dijkstra.h"
#include "tests/support/on_threads.h"
#include "tests/support/random_roads.h"

namespace roadcut::testing {
namespace {

TEST(Customization, GivesEachArcItsDistanceInEachLaneOnAnyNumberOfThreads) {
    using TwoLanes = Lanes<std::uint32_t, 2>;
    Random random(1);
    const TestRoads roads = grid_roads(70, 70);
    const Order order = compute_order(roads.graph(), preset_parameters(Preset::kFast), 1);
    const std::vector<NodeId> rank = invert_permutation(order);
    const RunControl control;
    const OrderProgress progress(control);
    const CchGraph cch(make_rows<NodeId>(order.size(),
                                         [&](NodeId r, const auto& add) {
                                             for (ArcId a = roads.first_out[order[r]];
                                                  a < roads.first_out[order[r] + 1]; ++a) {
                                                 if (rank[roads.head[a]] > r) add(rank[roads.head[a]]);
                                             }
                                         }),
                       static_cast<NodeId>(order.size()), progress);
    std::atomic<int> tasks = 0;
    TreeSchedule(cch).bottom_up([&](std::span<const NodeId>) { ++tasks; });
    ASSERT_GT(tasks, 64) << "the graph is too small to be shared among threads";

    std::array<std::vector<Distance>, 2> weights;
    std::vector<BothWays<TwoLanes>> input(cch.arc_count());
    for (NodeId v = 0; v < order.size(); ++v) {
        for (ArcId a = roads.first_out[v]; a < roads.first_out[v + 1]; ++a) {
            const TwoLanes drawn{TwoLanes::Vector{random.below(50), random.below(5000)}};
            for (const std::size_t lane : {0, 1}) weights[lane].push_back(drawn.of[lane]);
            const auto [lower, upper] = std::minmax(rank[v], rank[roads.head[a]]);
            BothWays<TwoLanes>& both = input[cch.arc_between(lower, upper)];
            (lower == rank[v] ? both.up : both.down) = drawn;
        }
    }

    for (const int threads : {1, 4}) {
        std::vector<BothWays<TwoLanes>> metric = input;
        on_threads(threads, [&] {
            Customization<TwoLanes> customization(cch, progress);
            customization.make_basic(metric);
            customization.make_perfect(metric);
        });
        for (int sample = 0; sample < 20; ++sample) {
            const std::size_t lane = sample % 2;
            const NodeId source = random.below(order.size());
            const auto truth = dijkstra({roads.first_out, roads.head, weights[lane]}, order[source]);
            for (NodeId lower = 0; lower <= source; ++lower) {
                for (ArcId arc = cch.first_arc(lower); arc < cch.first_arc(lower + 1); ++arc) {
                    const NodeId upper = cch.upper_end(arc);
                    if (lower == source) ASSERT_EQ(metric[arc].up.of[lane], truth[order[upper]]);
                    if (upper == source) ASSERT_EQ(metric[arc].down.of[lane], truth[order[lower]]);
                }
            }
        }
    }
}

}  // namespace
}  // namespace roadcut::testing
