#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <numeric>
#include <set>
#include <thread>

#include "cch_order/library/include/roadcut/roadcut.h"
#include "cch_order/order.h"

namespace roadcut {
namespace {

/// One-way streets on a grid with gaps, as an engine would hand them over.
struct CallersGraph {
    static constexpr NodeId kSide = 40;
    static constexpr NodeId kNodes = kSide * kSide;

    CallersGraph() {
        Random random(7);
        for (NodeId v = 0; v < kNodes; ++v) {
            const NodeId row = v / kSide;
            latitude.push_back(0.01F * static_cast<float>(row));
            longitude.push_back(0.01F * static_cast<float>(v % kSide));
            for (const NodeId step : {NodeId{1}, kSide}) {
                if (v + step >= kNodes || (step == 1 && (v + 1) % kSide == 0) || random.below(8) == 0) continue;
                tail.push_back(v);
                head.push_back(v + step);
            }
        }
    }

    [[nodiscard]] Order order(const CchOrderOptions& options = {}) const {
        return cch_order(kNodes, tail, head, options);
    }

    std::vector<NodeId> tail;
    std::vector<NodeId> head;
    std::vector<float> latitude;
    std::vector<float> longitude;
};

auto is_refused_with(const std::string& words) {
    return ::testing::ThrowsMessage<std::invalid_argument>(::testing::HasSubstr(words));
}

TEST(Library, GivesTheProgramsOrderForEachPresetAndSeed) {
    const CallersGraph input;
    const Graph graph = simple_graph(CallersGraph::kNodes, input.tail, input.head);
    EXPECT_EQ(input.order(), compute_order(graph, preset_parameters(Preset::kLsflow), kDefaultSeed));

    using Public = CchOrderOptions::Preset;
    for (const auto& [outer, inner] :
         {std::pair{Public::kFast, Preset::kFast}, {Public::kBest, Preset::kBest}, {Public::kPaper, Preset::kPaper}}) {
        EXPECT_EQ(input.order({.latitude = input.latitude, .longitude = input.longitude, .preset = outer, .seed = 9}),
                  compute_order(graph, preset_parameters(inner), 9));
    }
}

TEST(Library, IgnoresTheSequenceAndDirectionOfArcsAndLoopsAndRepeats) {
    const CallersGraph plain;
    CallersGraph odd;
    odd.tail.assign(plain.head.rbegin(), plain.head.rend());
    odd.head.assign(plain.tail.rbegin(), plain.tail.rend());
    odd.tail.insert(odd.tail.end(), {5, plain.tail[0]});
    odd.head.insert(odd.head.end(), {5, plain.head[0]});
    EXPECT_EQ(odd.order(), plain.order());
}

TEST(Library, OrdersGraphsWithoutArcs) {
    EXPECT_THAT(cch_order(0, {}, {}), ::testing::IsEmpty());
    EXPECT_THAT(cch_order(3, {}, {}), ::testing::UnorderedElementsAre(0, 1, 2));
}

TEST(Library, GivesAValidOrderForNonsenseCoordinates) {
    CallersGraph input;
    for (NodeId v = 0; v + 1 < CallersGraph::kNodes; v += 3) {
        input.latitude[v] = std::numeric_limits<float>::quiet_NaN();
        input.longitude[v + 1] = v % 2 == 0 ? std::numeric_limits<float>::infinity() : -1e30F;
    }
    Order order = input.order({.latitude = input.latitude, .longitude = input.longitude});
    std::sort(order.begin(), order.end());
    Order every_node(CallersGraph::kNodes);
    std::iota(every_node.begin(), every_node.end(), 0);
    EXPECT_EQ(order, every_node);
}

TEST(Library, RefusesBadArgumentsAndSaysWhich) {
    const std::vector<NodeId> good{0, 1};
    const std::vector<NodeId> bad{1, 3};
    const std::vector<float> two(2);
    const std::vector<float> three(3);
    EXPECT_THAT([&] { cch_order(3, good, {}); }, is_refused_with("tail has 2 elements and head 0"));
    EXPECT_THAT([&] { cch_order(3, bad, good); }, is_refused_with("tail[1] is 3"));
    EXPECT_THAT([&] { cch_order(3, good, bad); }, is_refused_with("head[1] is 3"));
    EXPECT_THAT([&] { cch_order(3, good, good, {.latitude = three}); }, is_refused_with("longitude 0"));
    EXPECT_THAT([&] { cch_order(3, good, good, {two, two}); }, is_refused_with("each of the 3 nodes"));
    EXPECT_THAT([&] { cch_order(3, good, good, {.preset = CchOrderOptions::Preset{7}}); }, is_refused_with("preset"));
    EXPECT_THROW(cch_order(kNoNode, good, good), std::length_error);
}

TEST(Library, ReportsRisingProgressAndKeepsToOneThreadIfAsked) {
    std::vector<double> shares;
    std::set<std::thread::id> threads;
    const auto note = [&](double share) {
        shares.push_back(share);
        threads.insert(std::this_thread::get_id());
    };
    const CallersGraph input;
    EXPECT_EQ(input.order({.threads = 1, .progress = note}), input.order({.threads = 1000}));
    ASSERT_FALSE(shares.empty());
    EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end()));
    EXPECT_EQ(shares.back(), 1);
    EXPECT_EQ(threads.size(), 1U);
}

TEST(Library, ThrowsWhenCancelledAndWorksAgainAfterwards) {
    const CallersGraph input;
    const Order expected = input.order();
    std::atomic<bool> cancel = true;
    EXPECT_THROW((void)input.order({.cancel = &cancel}), CchOrderCancelled);
    EXPECT_THROW((void)input.order({.threads = 1, .cancel = &cancel}), CchOrderCancelled);
    cancel = false;
    EXPECT_EQ(input.order({.cancel = &cancel}), expected);
}

TEST(Library, RunsCallsSideBySide) {
    const CallersGraph input;
    Order other;
    std::thread caller([&] { other = input.order(); });
    const Order own = input.order();
    caller.join();
    EXPECT_EQ(own, other);
}

}  // namespace
}  // namespace roadcut
