#pragma once

#include "cch_order/dissection/dissector.h"
#include "cch_order/tree/cost.h"

namespace roadcut {

/// The whole algorithm on one cell: reduce, dissect, hold contests, polish.
/// `share` is the part of the run that this stands for in the progress.
Order order_cell(Cell cell, const OrderParameters& parameters, const CostMeasure& measure, Dissector& dissector,
                 Seed seed, double share);

}  // namespace roadcut
