#pragma once

#include "cch_order/cell/cell.h"
#include "separator/support/random.h"

namespace roadcut {

/// Adds `share` times the cell's mass where the deepest searches are likely to start. Balanced by that, separators
/// cut through a dense town early, rather than peeling off one suburb after another.
void add_depth_mass(Cell& cell, double share, Random& random);

}  // namespace roadcut
