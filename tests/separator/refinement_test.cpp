#include "separator/refinement.h"
#include "separator/local_search/local_search.h"
#include "tests/separator/separation_checks.h"

// That no step does harm is tested in lsflow_test.cpp. These show that each also does its work.

namespace roadcut::testing {
namespace {

class Refinement : public ::testing::Test {
  protected:
    static constexpr NodeId kWidth = 8;

    /// The separator is the rows from `first` up to, not including, `end`. One row would do.
    [[nodiscard]] Separation rows(NodeId first, NodeId end) const {
        std::vector<Part> part(grid.node_count(), 1);
        std::fill_n(part.begin(), end * kWidth, kSeparator);
        std::fill_n(part.begin(), first * kWidth, 0);
        return make_separation(grid, std::move(part));
    }

    const WeightedGraph grid = with_weights(grid_graph(kWidth, 41));
    SeparatorParameters parameters;
    const Objective objective{grid.total_mass(), parameters};
    Random random{1};
    NodeFm fm;
};

TEST_F(Refinement, ClassicAndLocalizedSearchEachThinAThickSeparator) {
    Separation classic = rows(19, 22);
    fm.classic_round(grid, objective, FmStrategy::kShrink, parameters.local_search.patience, random, classic);
    EXPECT_TRUE(is_sound(grid, classic));
    EXPECT_EQ(classic.separator.size(), kWidth);

    Separation localized = rows(19, 21);
    localized_round(grid, objective, parameters.local_search, random, fm, localized);
    EXPECT_TRUE(is_sound(grid, localized));
    EXPECT_LT(localized.separator.size(), 2 * kWidth);
}

TEST_F(Refinement, BalancingForFreeMovesASeparatorToTheMiddle) {
    Separation separation = rows(17, 18);
    fm.classic_round(grid, objective, FmStrategy::kBalanceForFree, parameters.local_search.patience, random,
                     separation);
    EXPECT_TRUE(is_sound(grid, separation));
    EXPECT_EQ(separation.sizes, rows(20, 21).sizes);
}

TEST_F(Refinement, BalancingAtAnyCostReachesTheLimit) {
    Separation separation = rows(3, 4);
    fm.classic_round(grid, objective, FmStrategy::kBalanceAtAnyCost, 0, random, separation);
    EXPECT_TRUE(is_sound(grid, separation));
    EXPECT_TRUE(objective.score(separation.sizes).balanced());
}

TEST_F(Refinement, FlowsAndSweepsEachFindTheSmallestSeparatorWithoutLocalSearch) {
    parameters.algorithm = Algorithm::kFlow;
    for (const std::uint32_t sweeps : {0U, 1U}) {
        parameters.sweep.rounds = sweeps;
        Separation separation = rows(19, 22);
        Refiner().refine(grid, objective, parameters, {}, random, separation);
        EXPECT_TRUE(is_sound(grid, separation));
        EXPECT_EQ(separation.separator.size(), kWidth) << sweeps;
    }
}

}  // namespace
}  // namespace roadcut::testing
