#pragma once

#include <span>
#include <vector>

#include "cch_order/customize/customization.h"
#include "cch_order/order.h"
#include "cch_order/verify/dijkstra.h"

namespace roadcut {

/// A customizable contraction hierarchy with one metric, and the query along its elimination tree. It is here to check
/// orders, not to serve routes.
class Cch {
  public:
    /// Contracts the graph. Throws std::length_error if the shortcuts outnumber ArcId.
    Cch(const Graph& graph, std::span<const NodeId> order, const RunControl& control = {});

    /// Takes the weights of arcs that are loops or run along edges of the graph.
    void customize(const WeightedArcs& arcs, const RunControl& control = {});

    /// Needs a customization first. Not const, since it keeps its labels between calls.
    Distance distance(NodeId source, NodeId target);

    [[nodiscard]] ArcId arc_count() const { return graph_.arc_count(); }

  private:
    using OneLane = Lanes<Distance, 1>;
    static_assert(OneLane::kInfinite == kUnreachable);

    std::vector<NodeId> rank_;
    CchGraph graph_;
    std::vector<BothWays<OneLane>> metric_;
    /// For each rank, `up` is the distance from the source, and `down` that to the target.
    std::vector<BothWays<OneLane>> label_;
};

}  // namespace roadcut
