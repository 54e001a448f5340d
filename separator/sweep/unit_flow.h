#pragma once

#include <span>

#include "separator/graph/separation.h"

namespace roadcut {

/// A maximum flow through nodes of capacity 1, between terminals that grow, with the minimum cut nearest to each.
/// It works on a copy of a corridor, and names all nodes by their places on the corridor's line.
///
/// The flow is a set of disjoint paths, so a node only stores its two neighbours on its path. Seen from one side,
/// a search that *enters* a node has one way on: it *passes* that node if it is free, or else the one before it on its
/// path. So a residual search costs no more than a plain one.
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
        return {sides_[side].passed.data(), sides_[side].passed_count};
    }
    [[nodiscard]] std::span<const NodeId> cut(Part side) const { return sides_[side].cut; }

    /// Whether making this node of a side's cut a terminal opens a new path.
    [[nodiscard]] bool opens_path(Part side, NodeId v) const { return sides_[opposite(side)].is_open[v] == 0; }
    /// Whether it can be made one at all, which needs it to have no terminal of the other side as a neighbour.
    [[nodiscard]] bool can_pierce(Part side, NodeId v) const { return sides_[opposite(side)].is_door[v] == 0; }

    /// Makes all before the side's cut a terminal, and the node `v` of that cut too. Returns false as soon as the
    /// flow exceeds `limit`.
    bool pierce(Part side, NodeId v, Cost limit);

  private:
    /// Neighbours come in rows of this many, filled up with no_node(). Most nodes have one row, so the processor can
    /// predict where a search's loop over them ends.
    static constexpr ArcId kRowWidth = 5;
    using Row = std::array<NodeId, kRowWidth>;

    /// A row's entries all come from the same one, which is noted for this many at once.
    static constexpr std::size_t kSpareEntries = 8;
    static_assert(kSpareEntries > kRowWidth);

    struct Side {
        std::vector<NodeId> back;           ///< The neighbour on a node's path towards this side; itself if it is free.
        std::vector<std::uint8_t> is_open;  ///< Neither a terminal of this side, nor entered by its search.
        std::vector<std::uint8_t> is_no_terminal;
        std::vector<std::uint8_t> is_door;
        std::vector<NodeId> doors;            ///< The neighbours of the terminals, where searches begin.
        std::vector<NodeId> entries;          ///< The nodes that the search entered.
        std::vector<std::uint32_t> led_from;  ///< By entry: the one that led to it, or itself at a door.
        std::uint32_t entry_count = 0;
        std::vector<NodeId> passed;
        std::size_t passed_count = 0;
        std::size_t terminal_count = 0;
        std::vector<NodeId> cut;
        Mass mass = 0;
        Mass terminal_mass = 0;
    };

    /// Stands for all of a block that is off the line.
    [[nodiscard]] NodeId end_of(Part side) const { return node_count_ + side; }
    [[nodiscard]] NodeId no_node() const { return node_count_ + 2; }
    [[nodiscard]] std::span<const Row> rows_of(NodeId v) const {
        return {rows_.data() + first_row_[v], rows_.data() + first_row_[v + 1]};
    }

    void copy_corridor(const WeightedGraph& graph, const Separation& separation, std::span<const NodeId> line);
    void reset_side(Part side);
    bool saturate(Part first, Cost limit);
    void search_anew(Part side);
    void search_from_doors(Part side);
    void augment(Part side, std::uint32_t last, NodeId terminal);
    void settle(Part side, std::uint32_t first_new);

    NodeId node_count_ = 0;
    std::vector<NodeId> place_;  ///< By node of the graph.
    std::vector<ArcId> first_row_;
    std::vector<Row> rows_;
    std::vector<Mass> mass_;
    std::array<Side, 2> sides_;
    std::vector<std::uint32_t> root_;      ///< By entry: the one that its search path began with.
    std::vector<std::uint8_t> root_used_;  ///< Whether a path was found from there.
    std::vector<NodeId> on_paths_;
    Mass total_mass_ = 0;
    Cost value_ = 0;
};

}  // namespace roadcut
