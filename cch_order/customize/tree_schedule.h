#pragma once

#include <functional>
#include <span>
#include <vector>

#include "cch_order/customize/cch_graph.h"

namespace roadcut {

/// Visits the nodes of a CCH along its elimination tree, on all threads. As in Buchhold, Sanders and Wagner's parallel
/// customization, cells that a separator keeps apart are tasks of their own; the nodes above them go level by level.
/// Nodes that are visited at the same time are never each other's ancestors.
class TreeSchedule {
  public:
    /// Gets nodes by ascending rank.
    using Visit = std::function<void(std::span<const NodeId>)>;

    explicit TreeSchedule(const CchGraph& graph);

    /// A call comes after those for all its nodes' descendants.
    void bottom_up(const Visit& visit) const;
    /// A call comes after those for all its nodes' ancestors.
    void top_down(const Visit& visit) const;

  private:
    void run_stage(NodeId stage, const Visit& visit) const;

    Rows<NodeId> nodes_of_task_;
    Rows<NodeId> tasks_of_stage_;
};

}  // namespace roadcut
