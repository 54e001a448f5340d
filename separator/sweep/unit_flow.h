#pragma once

#include <span>

#include "separator/graph/separation.h"

namespace roadcut {

/// A maximum flow through nodes of capacity 1, between terminals that grow, with the minimum cut nearest to each.
///
/// The flow is a set of disjoint paths, so a node only stores its two neighbours on its path. Seen from one side,
/// a search that enters a node has one way on: through the node if it is free, or else back along its path. So a
/// residual search costs no more than a plain one.
class UnitFlow {
  public:
    /// The nodes off `line` are the terminals of their blocks. Returns false as soon as the flow exceeds `limit`.
    bool start(const WeightedGraph& graph, const Separation& separation, std::span<const NodeId> line, Cost limit);

    /// The sizes of the minimum cut nearest to a side.
    [[nodiscard]] Sizes sizes(Part side) const;
    /// The mass before that cut.
    [[nodiscard]] Mass mass_before_cut(Part side) const { return sides_[side].mass; }
    /// The nodes of the line before that cut. Those that are terminals come first, and keep their places.
    [[nodiscard]] std::span<const NodeId> before_cut(Part side) const {
        return {sides_[side].reached.data(), sides_[side].reached_count};
    }
    [[nodiscard]] std::span<const NodeId> cut(Part side) const { return sides_[side].cut; }

    /// Whether making this node of a side's cut a terminal opens a new path.
    [[nodiscard]] bool opens_path(Part side, NodeId v) const {
        const Side& other = sides_[opposite(side)];
        return other.nodes[v].mark == other.stamp;
    }
    /// Whether it can be made one at all, which needs it to have no terminal of the other side as a neighbour.
    [[nodiscard]] bool can_pierce(Part side, NodeId v) const;

    /// Makes all before the side's cut a terminal, and the node `v` of that cut too. Returns false as soon as the
    /// flow exceeds `limit`.
    bool pierce(Part side, NodeId v, Cost limit);

  private:
    static constexpr std::uint32_t kOwnTerminal = std::numeric_limits<std::uint32_t>::max();
    static constexpr std::uint32_t kOtherTerminal = kOwnTerminal - 1;

    /// A node as one side sees it.
    struct Node {
        std::uint32_t mark;  ///< A terminal, or the stamp of the last search that entered it.
        NodeId back;         ///< The neighbour on its path towards this side; itself if it is free.
        NodeId entered_from;
        NodeId tree;  ///< The first node of the search path that passed it.
    };
    struct Side {
        std::vector<Node> nodes;
        std::vector<NodeId> reached;
        std::size_t reached_count = 0;
        std::size_t terminal_count = 0;
        std::vector<NodeId> frontier;  ///< The terminals that may have other neighbours than terminals.
        std::vector<NodeId> cut;
        Mass mass = 0;
        Mass terminal_mass = 0;
        std::uint32_t stamp = 0;
    };

    void make_terminal(Part side, NodeId v);
    bool saturate(Part first, Cost limit);
    void search(Part side);
    void search_on(Part side, std::size_t next);
    void enter(Side& own, NodeId v, NodeId from, NodeId tree);
    void augment(Part side, NodeId last, NodeId terminal);
    void settle(Part side, std::size_t first_new);

    const WeightedGraph* graph_ = nullptr;
    std::array<Side, 2> sides_;
    std::vector<std::uint32_t> tree_used_;  ///< The stamp of the last search in which a tree gave a path.
    std::uint32_t last_stamp_ = 0;
    Mass total_mass_ = 0;
    Cost value_ = 0;
};

}  // namespace roadcut
