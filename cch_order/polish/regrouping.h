#pragma once

#include "cch_order/polish/rotation_tree.h"
#include "cch_order/polish/window.h"
#include "cch_order/presets.h"
#include "cch_order/tree/cost.h"
#include "separator/support/checkpoint.h"

namespace roadcut {

/// Finds the cheapest way to join a window's pieces two at a time, by dynamic programming over their subsets. A node
/// belongs to the separator of the first join that has all the pieces it touches. Segments of different separators so
/// form new ones, which a dissection from the top down could not weigh.
class Grouping {
  public:
    /// The window's own nodes in the order that the best joins give them; empty if that is the present one.
    /// `depth_price` is that of a unit of depth weight at the window's root.
    std::span<const WindowId> best_order(const RotationTree& tree, const Window& window, const CostModel& model,
                                         double depth_price);

  private:
    using PieceSet = std::uint32_t;

    struct Subset {
        double mass = 0;
        std::uint32_t inner = 0;   ///< Own nodes that touch no other pieces.
        std::uint32_t within = 0;  ///< The same, with the nodes of the boundary.
    };
    /// The best way to join a subset.
    struct Join {
        double cost = 0;
        double depth_weight = 0;
        PieceSet first_half = 0;
    };

    void find_touched_pieces(const RotationTree& tree, const Window& window);
    PieceSet tie_to_piece(std::span<const WindowId> nodes, PieceSet allowed);
    void sum_subsets(const RotationTree& tree, const Window& window);
    [[nodiscard]] std::uint32_t boundary_of(PieceSet set) const;
    [[nodiscard]] bool is_connected(PieceSet set) const;
    [[nodiscard]] Join best_join(PieceSet set, const RotationTree& tree, const CostModel& model, double depth_price);
    void find_joins(const RotationTree& tree, const Window& window, const CostModel& model, double depth_price);

    std::vector<PieceSet> touched_;  ///< By WindowId.
    std::vector<PieceSet> below_;    ///< By own node: the pieces in its subtree at present.
    std::vector<Subset> subsets_;
    std::vector<PieceSet> adjacent_;  ///< By subset: the pieces that share an own node with it.
    std::vector<Join> joins_;
    std::vector<double> bound_;       ///< By subset: the cost of its join, or infinity if it has none.
    std::vector<PieceSet> joinable_;  ///< The subsets so far that have a join and the same highest piece.
    std::vector<PieceSet> halves_;
    std::vector<std::uint64_t> keys_;
    std::vector<WindowId> order_;
};

/// Goes through the tree from the top down, opens a window at each separator, and gives it the best grouping of its
/// pieces where that lowers the exact cost. The tree's depths must be weighed with the model's step.
void regroup(RotationTree& tree, const RegroupingParameters& parameters, const CostModel& model,
             const Checkpoint& checkpoint);

}  // namespace roadcut
