#include "cch_order/tree/separator_tree.h"

#include <gmock/gmock.h>

namespace roadcut {
namespace {

using ::testing::ElementsAre;
using ::testing::FieldsAre;

TEST(SeparatorTree, JoinsUnbranchedPathsAndRenumbersIntoPostOrder) {
    const Graph path = simple_graph(5, std::vector<NodeId>{0, 1, 2, 3}, std::vector<NodeId>{1, 2, 3, 4});
    const SeparatorTree tree = separator_tree(path, std::vector<NodeId>{0, 4, 1, 3, 2});
    EXPECT_THAT(tree.order, ElementsAre(0, 1, 4, 3, 2));
    EXPECT_THAT(tree.cells, ElementsAre(FieldsAre(2, 0, 0, 4, 5), FieldsAre(0, 0, 2, 2, 4), FieldsAre(0, 1, 0, 0, 2)));
}

TEST(SeparatorTree, PutsComponentsUnderAnEmptyRoot) {
    const Graph graph = simple_graph(3, std::vector<NodeId>{0}, std::vector<NodeId>{1});
    const SeparatorTree tree = separator_tree(graph, std::vector<NodeId>{0, 1, 2});
    EXPECT_THAT(tree.cells, ElementsAre(FieldsAre(2, 0, 0, 3, 3), FieldsAre(0, 0, 2, 2, 3), FieldsAre(0, 1, 0, 0, 2)));
}

TEST(SeparatorTree, OfNoNodesIsAnEmptyRoot) {
    EXPECT_THAT(separator_tree(Graph{}, {}).cells, ElementsAre(FieldsAre(0, 0, 0, 0, 0)));
}

}  // namespace
}  // namespace roadcut
