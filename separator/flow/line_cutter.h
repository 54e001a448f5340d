#pragma once

#include "separator/flow/most_balanced_cut.h"

namespace roadcut {

/// Finds the cheapest separator among a line of nodes: the steps that flow refinement and the vertex cover share.
class LineCutter {
  public:
    /// To be assigned before begin, and narrowed between cuts.
    FlowNetwork& network() { return network_; }

    /// `separation` and `line` are those that the network was assigned from.
    void begin(const WeightedGraph& graph, const Separation& separation, std::span<const NodeId> line);

    /// The sizes of the most balanced minimum cut found.
    Sizes cut(std::uint32_t balance_orders, Random& random);

    /// Changes the separation to the last cut.
    void apply(std::span<const NodeId> line, Separation& separation) const;

  private:
    FlowNetwork network_;
    MaxFlowSolver solver_;
    MostBalancedCut chooser_;
    std::vector<Mass> mass_;
    Sizes sizes_;
};

}  // namespace roadcut
