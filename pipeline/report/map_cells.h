#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "cch_order/tree/separator_tree.h"

namespace roadcut {

using MapCellId = std::uint16_t;

/// A cell that is large enough to be seen on a map.
struct MapCell {
    MapCellId parent = 0;
    int depth = 0;
    NodeId node_count = 0;
    /// The nodes that part its children. Empty if it has none, or if no road joins them.
    std::vector<NodeId> separator;
};

/// The top of a dissection as a person sees it. In the separator tree, each dead end that hangs from a separator
/// starts a new level. Here a level ends only where a sizeable piece comes off.
struct MapCells {
    static constexpr int kMaxDepth = 10;
    static constexpr std::size_t kMaxCells = 5'000;
    static constexpr std::size_t kMaxSeparatorNodes = 120'000;

    /// By depth, the whole graph first. Of siblings, the largest comes first.
    std::vector<MapCell> cells;
    /// For each node, the deepest of these cells that holds it.
    std::vector<MapCellId> cell_of_node;
};

/// Gives as many whole levels as fit the limits above.
MapCells map_cells(const SeparatorTree& tree);

}  // namespace roadcut
