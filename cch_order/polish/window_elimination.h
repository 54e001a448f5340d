#pragma once

#include "cch_order/polish/window.h"
#include "cch_order/tree/cost.h"

namespace roadcut {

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
