// How good an order of the generated map is. This needs the importer, which the ordering's own suite does not link.

#include <gtest/gtest.h>

#include "cch_order/order.h"
#include "cch_order/tree/quality.h"
#include "osm_import/synthetic/synthetic_map.h"
#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

struct QualityBound {
    Preset preset;
    double search_nodes;
    double search_arcs;
    std::uint64_t triangles;
};

// Each is one or two percent above the worst figure of several seeds.
constexpr QualityBound kFastBound{Preset::kFast, 43.5, 345, 226'000};
constexpr QualityBound kLsflowBound{Preset::kLsflow, 42.7, 326, 222'000};
constexpr QualityBound kBestBound{Preset::kBest, 41.9, 316, 213'000};

OrderQuality quality_on_generated_map(const OrderParameters& parameters) {
    const osm::RoadNetwork network = import_map(osm::synthetic_pbf({.size = 20'000, .seed = 1})).network;
    const Graph graph = simple_graph(network.first_out, network.head);
    return evaluate_order(graph, compute_order(graph, parameters, kDefaultSeed));
}

TEST(ColdOrder, KeepsItsQualityOnTheGeneratedMap) {
    for (const QualityBound& bound : {kFastBound, kLsflowBound, kBestBound}) {
        const OrderQuality quality = quality_on_generated_map(preset_parameters(bound.preset));
        EXPECT_LT(quality.search_nodes_avg, bound.search_nodes);
        EXPECT_LT(quality.search_arcs_avg, bound.search_arcs);
        EXPECT_LT(quality.triangles, bound.triangles);
    }
}

TEST(ColdOrder, MissesEachBoundWithoutFlows) {
    OrderParameters crippled = preset_parameters(Preset::kLsflow);
    crippled.dissection.separator.sweep.corridor_share = 0;
    const OrderQuality quality = quality_on_generated_map(crippled);
    EXPECT_GT(quality.search_nodes_avg, kLsflowBound.search_nodes);
    EXPECT_GT(quality.search_arcs_avg, kLsflowBound.search_arcs);
    EXPECT_GT(quality.triangles, kLsflowBound.triangles);
}

}  // namespace
}  // namespace roadcut::testing
