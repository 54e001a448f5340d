#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

using CellId = std::uint32_t;

/// The root is nobody's child or sibling, so its id also stands for "none".
inline constexpr CellId kRootCell = 0;
inline constexpr CellId kNoCell = 0;

/// A cell holds the ranks from begin up to, not including, end. Its children share those below separator_begin, in
/// sibling order, and its separator has the rest.
struct TreeCell {
    CellId first_child = kNoCell;
    CellId next_sibling = kNoCell;
    NodeId begin = 0;
    NodeId separator_begin = 0;
    NodeId end = 0;
};

/// An order as a nested dissection: each separator is a maximal unbranched path of the elimination tree.
struct SeparatorTree {
    /// Parents come before their children. The root's separator is empty unless the graph is connected.
    std::vector<TreeCell> cells;
    /// The order that the ranks refer to. It has the same CCH as the given one, and equals it if that was a
    /// depth-first post-order.
    std::vector<NodeId> order;
};

SeparatorTree separator_tree(const Graph& graph, std::span<const NodeId> order);
SeparatorTree separator_tree(const OrderTree& elimination);

/// Whether no edge joins two cells of which neither lies within the other.
bool is_dissection(const Graph& graph, std::span<const NodeId> order, std::span<const TreeCell> cells);

}  // namespace roadcut
