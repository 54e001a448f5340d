#pragma once

#include <span>

#include "cch_order/cell/cell.h"
#include "separator/support/random.h"

namespace roadcut {

/// What a repair did to a node.
enum class Repair : std::uint8_t {
    kNone,
    kMoved,  ///< It is new, changed sides, or took the place of other nodes in a separator.
    kAdded   ///< A separator has grown by it.
};

/// Polishing has done all there is to do in a smaller cell.
inline constexpr NodeId kLeastCellNodes = 16;

/// The ranks of disjoint subtrees that are worth dissecting again. `order` is a post-order, `size` has its subtrees
/// by rank, and `repair` is by node.
std::vector<NodeId> degraded_cells(std::span<const NodeId> order, std::span<const NodeId> size,
                                   std::span<const Repair> repair, Random& random);

}  // namespace roadcut
