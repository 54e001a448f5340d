#pragma once

#include "cch_order/presets.h"
#include "cch_order/tree/cost.h"
#include "separator/support/checkpoint.h"

namespace roadcut {

/// Improves any order by sinking single nodes and regrouping separators. The result is a depth-first post-order.
Order polish_cell(const Cell& cell, std::span<const NodeId> order, const PolishParameters& parameters,
                  const CostMeasure& measure = {}, const Checkpoint& checkpoint = never_stop);

}  // namespace roadcut
