#pragma once

#include "cch_order/cell/cell.h"
#include "cch_order/presets.h"

namespace roadcut {

/// What the separator engine is asked for a cell.
struct CellProblem {
    WeightedGraph graph;             ///< Without the boundary, which only adds to the mass.
    SeparatorParameters parameters;  ///< With the effort that the cell deserves.
};

CellProblem cell_problem(const Cell& cell, const DissectionParameters& parameters);

}  // namespace roadcut
