#pragma once

#include <span>
#include <vector>

#include "cch_order/order.h"
#include "cch_order/verify/dijkstra.h"

namespace roadcut {

/// A plain, sequential customizable contraction hierarchy. It is here to check orders, not to serve routes.
class Cch {
  public:
    /// Contracts the graph. Throws std::length_error if the shortcuts outnumber ArcId.
    Cch(const Graph& graph, std::span<const NodeId> order, const RunControl& control = {});

    /// Takes the weights of arcs that are loops or run along edges of the graph.
    void customize(const WeightedArcs& arcs, const RunControl& control = {});

    /// Needs a customization first. Not const, since it keeps its labels between calls.
    Distance distance(NodeId source, NodeId target);

    [[nodiscard]] ArcId arc_count() const { return static_cast<ArcId>(upper_.size()); }

  private:
    /// Of an arc: from its lower end to its upper end, and back. Of a node: from the source, and to the target.
    struct BothWays {
        Distance up = kUnreachable;
        Distance down = kUnreachable;
    };

    [[nodiscard]] NodeId parent(NodeId r) const {
        return first_up_[r] == first_up_[r + 1] ? kNoNode : upper_[first_up_[r]];
    }
    [[nodiscard]] ArcId arc_between(NodeId lower, NodeId upper) const;
    void relax_triangles_above(NodeId bottom);

    std::vector<NodeId> rank_;
    /// The upward arcs of each rank, with the ranks at their upper ends sorted.
    std::vector<ArcId> first_up_;
    std::vector<NodeId> upper_;
    std::vector<BothWays> length_;
    std::vector<BothWays> label_;
};

}  // namespace roadcut
