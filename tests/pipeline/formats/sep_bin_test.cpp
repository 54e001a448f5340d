#include <gtest/gtest.h>

#include "cch_order/tree/quality.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/formats/order_file.h"
#include "tests/support/graph_files.h"
#include "tests/support/random_roads.h"
#include "tests/support/shared_data.h"

namespace roadcut::testing {
namespace {

/// Reads a .sep.bin as an engine would, with none of roadcut's code.
class EnginesView {
  public:
    EnginesView(const Graph& graph, const std::string& bytes)
        : graph_(graph), words_(raw_words(bytes)), order_(words_.begin() + 2 + 4 * words_.at(0), words_.end()) {}

    void expect_true_dissection() {
        ASSERT_EQ(words_.at(1 + 4 * words_[0]), graph_.node_count());
        ASSERT_TRUE(has_each_id_once(order_, graph_.node_count()));
        rank_.resize(order_.size());
        for (NodeId r = 0; r < order_.size(); ++r) rank_[order_[r]] = r;
        EXPECT_EQ(field(0, kNextSibling), 0U);
        EXPECT_EQ(check_cell(0, 0), graph_.node_count());
        EXPECT_EQ(visited_, words_[0]);
    }

    [[nodiscard]] const Order& order() const { return order_; }

  private:
    enum Field { kFirstChild, kNextSibling, kSeparatorBegin, kSeparatorEnd };

    [[nodiscard]] std::uint32_t field(std::uint32_t cell, Field which) const { return words_.at(1 + 4 * cell + which); }

    /// Returns the rank after the cell's last.
    NodeId check_cell(std::uint32_t cell, NodeId begin) {
        ++visited_;
        NodeId next = begin;
        int children = 0;
        for (std::uint32_t child = field(cell, kFirstChild); child != 0;
             child = field(child, kNextSibling), ++children) {
            const NodeId child_begin = next;
            next = check_cell(child, child_begin);
            EXPECT_EQ(edges_between(begin, child_begin, next), 0) << "cell " << child << " touches an earlier sibling";
        }
        EXPECT_NE(children, 1) << "the separator of cell " << cell << " separates nothing";
        EXPECT_EQ(field(cell, kSeparatorBegin), next);
        EXPECT_GE(field(cell, kSeparatorEnd), next + (cell == 0 ? 0 : 1));
        return field(cell, kSeparatorEnd);
    }

    [[nodiscard]] int edges_between(NodeId begin, NodeId middle, NodeId end) const {
        int edges = 0;
        for (NodeId r = middle; r < end; ++r) {
            for (const NodeId w : graph_.neighbours(order_.at(r)))
                edges += rank_[w] >= begin && rank_[w] < middle ? 1 : 0;
        }
        return edges;
    }

    const Graph& graph_;
    std::vector<std::uint32_t> words_;
    Order order_;
    std::vector<NodeId> rank_;
    std::uint32_t visited_ = 0;
};

void expect_dissection_with_the_same_cch(const Graph& graph, const Order& order) {
    EnginesView view(graph, encode_order(graph, order, OrderFormat::kSepBin));
    ASSERT_NO_FATAL_FAILURE(view.expect_true_dissection());
    EXPECT_EQ(evaluate_order(graph, view.order()).triangles, evaluate_order(graph, order).triangles);
    EXPECT_EQ(evaluate_order(graph, view.order()).search_nodes_avg, evaluate_order(graph, order).search_nodes_avg);
}

TEST(SepBin, IsATrueDissectionForAnyOrderOfAnyGraph) {
    Random random(1);
    for (NodeId nodes = 0; nodes < 150; ++nodes) {
        const Graph graph = random_roads(nodes, random).graph();
        expect_dissection_with_the_same_cch(graph, shuffled_ids(nodes, random));
    }
}

TEST(SepBin, IsATrueDissectionOfRealRoads) {
    SKIP_WITHOUT_SHARED_DATA();
    const Graph graph = read_graph(shared_data("graphs/luxembourg")).graph;
    expect_dissection_with_the_same_cch(graph,
                                        read_order(shared_data("graphs/luxembourg/cch_order"), graph.node_count()));
}

}  // namespace
}  // namespace roadcut::testing
