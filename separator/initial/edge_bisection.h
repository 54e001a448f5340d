#pragma once

#include "separator/initial/clustering.h"
#include "separator/initial/edge_fm.h"

namespace roadcut {

/// Multilevel edge bisection, in the place of the paper's KaFFPa.
class EdgeBisector {
  public:
    /// Coarsens once, grows `tries` bisections, and refines them. Returns at least one and at most
    /// `parameters.survivors`, best first. The graph must have a node.
    std::vector<Bisection> bisect(const WeightedGraph& graph, const Objective& objective,
                                  const InitialParameters& parameters, std::uint32_t tries, Random& random);

    /// The first step of `bisect` by itself. Returns the coarsest graph.
    const WeightedGraph& coarsen(const WeightedGraph& graph, NodeId coarsest_nodes, Random& random);

    /// The last step: refines bisections of that graph level by level. The finer the level, the fewer go on.
    void uncoarsen(const Objective& objective, const InitialParameters& parameters, std::vector<Bisection>& bisections);

  private:
    void project_to(std::size_t level, Bisection& bisection) const;

    Clusterer clusterer_;
    Hierarchy hierarchy_;
    EdgeFm fm_;
};

}  // namespace roadcut
