#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "cch_order/library/include/roadcut/roadcut.h"
#include "cch_order/library/include/roadcut/roadcut_c.h"

namespace roadcut {
namespace {

class CInterface : public ::testing::Test {
  protected:
    static constexpr std::uint32_t kColumns = 23;
    static constexpr std::uint32_t kCount = 600;
    static constexpr std::uint32_t kUnwritten = 0xdeadbeef;

    /// A grid whose rows are joined into a spiral.
    CInterface() {
        for (std::uint32_t node = kColumns; node < kCount; ++node) {
            tail.insert(tail.end(), {node, node});
            head.insert(head.end(), {node - 1, node - kColumns});
        }
    }

    roadcut_status call() {
        return roadcut_cch_order(kCount, tail.size(), tail.data(), head.data(), options.get(), order.data(), &error);
    }

    void expect_failure(roadcut_status status, const std::string& words) {
        EXPECT_EQ(call(), status);
        EXPECT_THAT(error.message, ::testing::HasSubstr(words));
        EXPECT_EQ(order, std::vector(kCount, kUnwritten));
    }

    std::vector<std::uint32_t> tail;
    std::vector<std::uint32_t> head;
    std::vector<std::uint32_t> order = std::vector(kCount, kUnwritten);
    std::unique_ptr<roadcut_options, void (*)(roadcut_options*)> options{roadcut_options_new(), roadcut_options_free};
    roadcut_error error{"stale"};
};

TEST_F(CInterface, HasTheDefaultsOfTheCppInterface) {
    ASSERT_EQ(call(), ROADCUT_OK);
    EXPECT_STREQ(error.message, "");
    EXPECT_EQ(order, cch_order(kCount, tail, head));
    options.reset();
    roadcut_options_set_seed(nullptr, 5);
    ASSERT_EQ(call(), ROADCUT_OK);
    EXPECT_EQ(order, cch_order(kCount, tail, head));
}

TEST_F(CInterface, PassesEveryOptionOn) {
    std::vector<float> demand(kCount);
    std::fill_n(demand.begin(), 50, 3.0F);
    roadcut_options_set_preset(options.get(), ROADCUT_PRESET_FAST);
    roadcut_options_set_seed(options.get(), 1ULL << 40U);
    roadcut_options_set_threads(options.get(), 1);
    roadcut_options_set_demand(options.get(), demand.data(), demand.size());
    roadcut_options_set_demand_share(options.get(), 0.4);
    std::vector<double> shares;
    roadcut_options_set_progress(
        options.get(), [](double share, void* list) { static_cast<std::vector<double>*>(list)->push_back(share); },
        &shares);
    ASSERT_EQ(call(), ROADCUT_OK);
    const CchOrderOptions same{
        .preset = CchOrderOptions::Preset::kFast, .seed = 1ULL << 40U, .demand = demand, .demand_share = 0.4};
    EXPECT_EQ(order, cch_order(kCount, tail, head, same));
    EXPECT_TRUE(std::ranges::is_sorted(shares));
    EXPECT_THAT(shares, ::testing::Contains(1.0));
}

TEST_F(CInterface, NamesABadOption) {
    roadcut_options_set_preset(options.get(), 99);
    expect_failure(ROADCUT_INVALID_ARGUMENT, "preset");
    const float weight = 1;
    roadcut_options_set_demand(options.get(), &weight, 1);
    expect_failure(ROADCUT_INVALID_ARGUMENT, "demand has 1 elements");
    roadcut_options_set_demand(options.get(), nullptr, kCount);
    expect_failure(ROADCUT_INVALID_ARGUMENT, "demand is NULL");
}

TEST_F(CInterface, NamesABadGraph) {
    head[7] = kCount;
    expect_failure(ROADCUT_INVALID_ARGUMENT, "head[7] is 600");
    EXPECT_EQ(roadcut_cch_order(kCount, 1, nullptr, head.data(), nullptr, order.data(), nullptr),
              ROADCUT_INVALID_ARGUMENT);
    EXPECT_EQ(roadcut_cch_order(kCount, 0, nullptr, nullptr, nullptr, nullptr, nullptr), ROADCUT_INVALID_ARGUMENT);
    EXPECT_EQ(roadcut_cch_order(std::numeric_limits<std::uint32_t>::max(), 0, nullptr, nullptr, nullptr, order.data(),
                                nullptr),
              ROADCUT_TOO_LARGE);
    EXPECT_EQ(roadcut_cch_order(0, 0, nullptr, nullptr, nullptr, nullptr, nullptr), ROADCUT_OK);
}

TEST_F(CInterface, IsCancelledFromTheProgressFunction) {
    roadcut_options_set_progress(
        options.get(), [](double, void* own) { roadcut_cancel(static_cast<roadcut_options*>(own)); }, options.get());
    expect_failure(ROADCUT_CANCELLED, "cancelled");
}

TEST_F(CInterface, LetsNoExceptionOut) {
    roadcut_options_set_progress(
        options.get(), [](double, void*) { throw std::runtime_error(std::string(1000, 'x')); }, nullptr);
    expect_failure(ROADCUT_FAILED, std::string(sizeof error.message - 1, 'x'));
    roadcut_options_set_progress(
        options.get(), [](double, void*) { throw std::bad_alloc(); }, nullptr);
    expect_failure(ROADCUT_OUT_OF_MEMORY, "memory");
}

}  // namespace
}  // namespace roadcut
