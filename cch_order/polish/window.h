#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cch_order/polish/rotation_tree.h"
#include "cch_order/tree/cost.h"

namespace roadcut {

/// A node's number within a window: first its own nodes from the bottom up, then those of its boundary.
using WindowId = std::uint32_t;

/// The top of a subtree of the elimination tree: a few separators, and the subtrees that hang on them. The large
/// ones of these are its *pieces*. The window's nodes can take any order without changing anything outside it.
class Window {
  public:
    /// Opens the heaviest piece again and again, until there are `max_pieces`. Says whether there are at least three,
    /// since fewer can be grouped in one way only, and whether the window is small enough to work on.
    bool open(const RotationTree& tree, SlotId root, std::size_t max_pieces);

    /// The slots of the window's own nodes, by WindowId.
    [[nodiscard]] std::span<const SlotId> slots() const { return slots_; }
    /// Its own nodes and its boundary, by WindowId.
    [[nodiscard]] std::span<const NodeId> nodes() const { return nodes_; }
    /// The roots of all subtrees that hang on it, the pieces first.
    [[nodiscard]] std::span<const SlotId> subtrees() const { return subtrees_; }
    [[nodiscard]] std::size_t piece_count() const { return piece_count_; }

    /// The nodes that a subtree touches.
    [[nodiscard]] std::span<const WindowId> touched_by(std::size_t subtree) const { return list(subtree); }
    /// The neighbours of an own node that rank above it at present.
    [[nodiscard]] std::span<const WindowId> higher_neighbours(WindowId v) const { return list(subtrees_.size() + v); }
    /// The parent of an own node other than the last.
    [[nodiscard]] WindowId parent(WindowId v) const { return parent_[v]; }

  private:
    [[nodiscard]] std::span<const WindowId> list(std::size_t i) const {
        return {lists_.data() + first_in_list_[i], lists_.data() + first_in_list_[i + 1]};
    }
    bool choose_pieces(const RotationTree& tree, SlotId root, std::size_t max_pieces);
    void number_nodes(const RotationTree& tree, SlotId root);
    [[nodiscard]] WindowId& id_of(NodeId v);

    std::vector<SlotId> slots_;
    std::vector<NodeId> nodes_;
    std::vector<WindowId> parent_;
    std::vector<SlotId> subtrees_;
    std::vector<SlotId> small_subtrees_;
    std::size_t piece_count_ = 0;
    std::vector<std::size_t> first_in_list_;
    std::vector<WindowId> lists_;
    std::vector<WindowId> id_table_;  ///< A hash table, since an array by node for each thread would be too large.
};

/// A subtree that is this many times lighter than a cell is no side of its separator, and no piece.
inline constexpr double kPieceFactor = 40;

/// Follows the heaviest child from `top` down to where the tree really branches: over one separator. Calls
/// on_node(slot) for its nodes, and on_subtree(slot, is_large) for all that hangs on them.
template <typename OnNode, typename OnSubtree>
void walk_separator(const RotationTree& tree, SlotId top, const OnNode& on_node, const OnSubtree& on_subtree) {
    const double least_large = tree[top].mass / kPieceFactor;
    for (SlotId slot = top; slot != kNoSlot;) {
        on_node(slot);
        const SlotId heaviest = tree.heaviest_child(slot);
        bool branches = false;
        for (SlotId child = tree[slot].first_child; child != kNoSlot; child = tree[child].next_sibling) {
            if (child == heaviest) continue;
            branches |= tree[child].mass >= least_large;
            on_subtree(child, tree[child].mass >= least_large);
        }
        if (heaviest != kNoSlot && (branches || 2 * tree[heaviest].mass < tree[top].mass))
            return on_subtree(heaviest, true);
        slot = heaviest;
    }
}

/// Contracts a window's nodes in another order, with a row of bits for each, to learn exactly what that would cost.
class WindowElimination {
  public:
    /// Returns the cost of the window's own nodes in that order, and leaves the tree as it is.
    double run(const RotationTree& tree, const Window& window, std::span<const WindowId> order, const CostModel& model);

    /// That of the window's root, after run.
    [[nodiscard]] double depth_weight() const { return depth_weight_.back(); }

    /// Gives the tree the order of the last run. The window's root keeps its slot.
    void apply(RotationTree& tree, const Window& window, UpwardMemory& memory);

  private:
    using Word = std::uint64_t;
    static constexpr std::size_t kWordBits = 64;

    [[nodiscard]] std::span<Word> row(WindowId rank) { return {rows_.data() + rank * words_, words_}; }
    void add_to_row(WindowId rank, WindowId member) {
        row(rank)[member / kWordBits] |= Word{1} << (member % kWordBits);
    }

    std::vector<WindowId> rank_;  ///< By WindowId. All else is by rank.
    std::vector<NodeId> node_;
    std::size_t words_ = 0;
    std::vector<Word> rows_;  ///< The ranks of the upward neighbours.
    std::vector<double> mass_;
    std::vector<double> depth_weight_;
    std::vector<WindowId> parent_;
    std::vector<WindowId> subtree_parent_;  ///< By the window's subtrees.
    std::vector<NodeId> upward_;
};

}  // namespace roadcut
