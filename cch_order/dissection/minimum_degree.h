#pragma once

#include "cch_order/cell/cell.h"

namespace roadcut {

inline constexpr NodeId kMaxMinimumDegreeNodes = 64;

/// Contracts next whichever node has the fewest neighbours, those on the boundary included.
Order minimum_degree_order(const Cell& cell);

}  // namespace roadcut
