#pragma once

#include <span>
#include <vector>

#include "cch_order/progress.h"
#include "separator/graph/graph.h"
#include "separator/support/rows.h"

namespace roadcut {

/// The arcs of a customizable contraction hierarchy (Dibbelt, Strasser and Wagner), which depend on no weight. Its
/// nodes are ranks. An arc leads from a lower node to an upper one, and stands for both directions.
class CchGraph {
  public:
    /// Contracts all nodes in turn. `edges` lists each edge at its lower end, in any sequence and any number of times.
    /// Only the nodes below `inner_count` are the bottoms of triangles; the others are a cell's boundary.
    /// Throws std::length_error if the shortcuts outnumber ArcId.
    CchGraph(const Rows<NodeId>& edges, NodeId inner_count, const OrderProgress& progress);

    [[nodiscard]] NodeId node_count() const { return upper_.size(); }
    [[nodiscard]] ArcId arc_count() const { return upper_.first.back(); }
    /// The upward arcs of v are first_arc(v) up to, not including, first_arc(v + 1), by ascending upper end.
    [[nodiscard]] ArcId first_arc(NodeId v) const { return upper_.first[v]; }
    [[nodiscard]] NodeId upper_end(ArcId arc) const { return upper_.values[arc]; }
    /// That arc must exist.
    [[nodiscard]] ArcId arc_between(NodeId lower, NodeId upper) const;

    /// In the elimination tree; kNoNode for a root.
    [[nodiscard]] NodeId parent(NodeId v) const { return upper_[v].empty() ? kNoNode : upper_[v].front(); }
    [[nodiscard]] std::vector<NodeId> parents() const;

    /// Calls visit(bottom to middle, bottom to top, middle to top) with the arcs of each triangle that has this middle
    /// node. `arc_to` is scratch space, with room for every node.
    template <typename Visit>
    void for_each_triangle_around(NodeId middle, std::span<ArcId> arc_to, const Visit& visit) const {
        for (ArcId arc = first_arc(middle); arc < first_arc(middle + 1); ++arc) arc_to[upper_end(arc)] = arc;
        const NodeId* const top_of = upper_.values.data();
        for (const auto [to_middle, end] : from_below_[middle]) {
            for (ArcId to_top = to_middle + 1; to_top < end; ++to_top) visit(to_middle, to_top, arc_to[top_of[to_top]]);
        }
    }

  private:
    struct ArcFromBelow {
        ArcId arc;
        ArcId end;  ///< Of the arcs of its lower end.
    };

    Rows<NodeId> upper_;
    Rows<ArcFromBelow> from_below_;
};

}  // namespace roadcut
