#pragma once

#include <optional>

#include "cch_order/dissection/dissector.h"
#include "cch_order/tree/cost.h"

namespace roadcut {

/// The whole algorithm on one cell: reduce, dissect, hold contests, polish. A cell of a larger order brings that
/// order's `model`. `share` is the part of the run that this stands for in the progress.
Order order_cell(const Cell& cell, const OrderParameters& parameters, const std::optional<CostModel>& model,
                 Dissector& dissector, Seed seed, double share);

}  // namespace roadcut
