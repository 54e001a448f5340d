#include <gtest/gtest.h>

#include "cch_order/verify/cch.h"
#include "osm_import/io/output_file.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/formats/order_file.h"
#include "tests/support/shared_data.h"

namespace roadcut::testing {
namespace {

TEST(Luxembourg, TheCchReproducesTheReferenceDistancesOfRoutingKit) {
    SKIP_WITHOUT_SHARED_DATA();
    constexpr Distance kNoRoute = 2147483647;
    const std::filesystem::path folder = shared_data("graphs/luxembourg");
    const Graph graph = read_graph(folder).graph;
    Cch cch(graph, read_order(folder / "cch_order", graph.node_count()));
    const auto source = read_vector<NodeId>(folder / "source_node");
    const auto target = read_vector<NodeId>(folder / "target_node");
    ASSERT_EQ(source.size(), 100'000U);

    for (const std::string metric : {"travel_time", "geo_distance"}) {
        const DirectedInput input = read_directed_graph(folder, {.weights = true, .weight_name = metric});
        const std::vector<Distance> weight(input.weight.begin(), input.weight.end());
        cch.customize({input.first_out, input.head, weight});
        const auto reference = read_vector<std::uint32_t>(folder / ("query_reference_" + metric + "_length"));
        for (std::size_t i = 0; i < source.size(); ++i) {
            const Distance expected = reference.at(i) == kNoRoute ? kUnreachable : reference[i];
            ASSERT_EQ(cch.distance(source[i], target.at(i)), expected) << metric << ", query " << i;
        }
    }
}

}  // namespace
}  // namespace roadcut::testing
