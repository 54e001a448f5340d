#include <gtest/gtest.h>

#include "cch_order/order.h"
#include "pipeline/config/build_config.h"
#include "pipeline/config/separator_settings.h"
#include "tests/support/random_roads.h"
#include "tests/support/sample_graphs.h"

namespace roadcut::testing {
namespace {

OrderParameters paper_config_parameters(Preset preset) {
    RegionConfig region = load_regions(ROADCUT_SOURCE_DIR "/configs/paper-lsflow.yaml").at(0);
    region.preset = preset;
    return region.order_parameters();
}

TEST(PaperConfig, HasThePapersValuesAndNoAdditionUnderAnyPreset) {
    for (const Preset preset : {Preset::kFast, Preset::kLsflow, Preset::kBest}) {
        const OrderParameters order = paper_config_parameters(preset);
        const SeparatorParameters& separator = order.dissection.separator;
        EXPECT_EQ(separator.algorithm, Algorithm::kLsflow);
        EXPECT_EQ(separator.goal, Goal::kSmallest);
        EXPECT_EQ(separator.imbalance, 0.2);
        EXPECT_EQ(separator.flow.alpha, 1);
        EXPECT_EQ(separator.flow.max_halvings, 10U);
        EXPECT_GT(separator.flow.balance_orders, 0U);
        EXPECT_EQ(separator.coarsening.limit, 10'000U);
        EXPECT_EQ(separator.coarsening.rating, EdgeRating::kExpStar);
        EXPECT_EQ(separator.initial.tries, 25U);
        EXPECT_EQ(separator.local_search.subset_size, 5U);
        EXPECT_EQ(separator.v_cycles, 3U);

        EXPECT_EQ(separator.initial.tries_per_hierarchy, 1U);
        EXPECT_EQ(separator.initial.survivors, 1U);
        EXPECT_EQ(separator.sweep.rounds, 0U);
        EXPECT_EQ(order.dissection.full_effort_nodes + order.dissection.tiny_cell_nodes, 0U);
        EXPECT_EQ(order.dissection.boundary_share + order.dissection.density_share, 0);
        EXPECT_EQ(order.contest.rivals + order.polish.sweeps, 0U);
        EXPECT_FALSE(order.reduction.enabled);
    }
}

TEST(PaperConfig, PutsTheSmallestSeparatorOfAGridOnTop) {
    const Graph grid = grid_graph(7, 30);
    const Order order = compute_order(grid, paper_config_parameters(Preset::kLsflow), 1);
    ASSERT_TRUE(has_each_id_once(order, grid.node_count()));
    std::vector<NodeId> columns;
    for (const NodeId v : std::span(order).last(7)) {
        columns.push_back(v % 7);
        EXPECT_NEAR(v, 105, 35);
    }
    EXPECT_TRUE(has_each_id_once(columns, 7));
}

TEST(SeparatorSettings, EachChangesTheOneValueThatItNames) {
    OrderParameters parameters = preset_parameters(Preset::kBest);
    apply_separator_setting(parameters, "alpha", "0.5");
    EXPECT_EQ(parameters.dissection.separator.flow.alpha, 0.5);
    EXPECT_EQ(parameters.contest.search.separator.flow.alpha, 0.5);
    EXPECT_EQ(parameters.dissection.separator.imbalance,
              preset_parameters(Preset::kBest).dissection.separator.imbalance);
    EXPECT_THROW(apply_separator_setting(parameters, "imbalance", "20"), std::invalid_argument);
    EXPECT_THROW(apply_separator_setting(parameters, "variant", "printed"), std::invalid_argument);
}

}  // namespace
}  // namespace roadcut::testing
