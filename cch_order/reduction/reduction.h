#pragma once

#include <span>

#include "cch_order/cell/cell.h"
#include "cch_order/presets.h"

namespace roadcut {

/// A cell after its nodes of low degree were contracted. Their neighbours are joined, and carry their mass.
struct Reduction {
    Cell kernel;
    std::vector<NodeId> kernel_nodes;  ///< Their ids in the cell.
    Order contracted;

    /// The order of the cell, given one of the kernel.
    [[nodiscard]] Order expand(std::span<const NodeId> kernel_order) &&;
};

/// Works in rounds of independent nodes, so that a chain becomes a balanced tree and not a path.
Reduction reduce(const Cell& cell, const ReductionParameters& parameters);

}  // namespace roadcut
