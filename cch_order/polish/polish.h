#pragma once

#include <optional>

#include "cch_order/presets.h"
#include "cch_order/tree/cost.h"

namespace roadcut {

/// Improves any order by rotations of its elimination tree. The result is a depth-first post-order. A cell of a
/// larger order brings that order's `model`.
Order polish_cell(const Cell& cell, std::span<const NodeId> order, const PolishParameters& parameters,
                  const std::optional<CostModel>& model = {});

}  // namespace roadcut
