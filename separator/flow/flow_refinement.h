#pragma once

#include "separator/flow/corridor.h"
#include "separator/flow/line_cutter.h"

namespace roadcut {

/// Maximum flows as local search: takes the cheapest separator of a corridor around the given one, and halves the
/// corridor's alpha while that is out of balance. Repeats while the separator shrinks. Never makes the score worse.
void refine_by_flow(const WeightedGraph& graph, const Objective& objective, const FlowParameters& parameters,
                    Random& random, Corridor& corridor, LineCutter& cutter, Separation& separation);

}  // namespace roadcut
