#include "separator/graph/graph.h"

#include <gmock/gmock.h>

namespace roadcut {
namespace {

using ::testing::ElementsAre;

TEST(SimpleGraph, DropsLoopsAndParallelArcsAndAddsReverseArcs) {
    const std::vector<NodeId> tail{2, 0, 0, 1, 2};
    const std::vector<NodeId> head{0, 2, 0, 2, 1};
    const Graph graph = simple_graph(4, tail, head);
    EXPECT_THAT(graph.first_out, ElementsAre(0, 1, 2, 4, 4));
    EXPECT_THAT(graph.head, ElementsAre(2, 2, 0, 1));
}

}  // namespace
}  // namespace roadcut
