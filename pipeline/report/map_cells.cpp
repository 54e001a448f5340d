#include "pipeline/report/map_cells.h"

#include <algorithm>
#include <utility>

namespace roadcut {
namespace {

constexpr NodeId kSmallestCellToSplit = 48;
/// Smaller shares of a cell are not worth a colour.
constexpr double kVisibleShare = 0.02;
/// A level ends once visible pieces of this share have come off.
constexpr double kLevelShare = 0.08;

struct VisibleSplit {
    std::vector<NodeId> separator;
    std::vector<CellId> pieces;
};

NodeId nodes_in(const TreeCell& cell) { return cell.end - cell.begin; }

/// Follows the largest child down from `top`, collecting the separators on the way and the pieces that come off.
VisibleSplit visible_split(const SeparatorTree& tree, CellId top) {
    const auto size = [&](CellId id) { return nodes_in(tree.cells[id]); };
    const NodeId total = size(top);
    if (total < kSmallestCellToSplit) return {};

    VisibleSplit split;
    NodeId come_off = 0;
    const auto take_off = [&](CellId piece) {
        if (size(piece) < 2 || size(piece) < kVisibleShare * total) return;
        split.pieces.push_back(piece);
        come_off += size(piece);
    };
    CellId rest = top;
    do {
        const TreeCell& cell = tree.cells[rest];
        if (cell.first_child == kNoCell) return {};
        split.separator.insert(split.separator.end(), tree.order.begin() + cell.separator_begin,
                               tree.order.begin() + cell.end);
        rest = cell.first_child;
        for (CellId child = tree.cells[rest].next_sibling; child != kNoCell; child = tree.cells[child].next_sibling) {
            take_off(size(child) > size(rest) ? std::exchange(rest, child) : child);
        }
    } while (come_off < kLevelShare * total && size(rest) > total / 2);
    take_off(rest);

    if (split.pieces.empty()) return {};
    std::stable_sort(split.pieces.begin(), split.pieces.end(), [&](CellId a, CellId b) { return size(a) > size(b); });
    return split;
}

}  // namespace

MapCells map_cells(const SeparatorTree& tree) {
    MapCells map;
    map.cells.emplace_back().node_count = static_cast<NodeId>(tree.order.size());
    std::vector<CellId> tree_cell{kRootCell};
    std::size_t separator_nodes = 0;

    std::size_t level_begin = 0;
    for (int depth = 1; depth <= MapCells::kMaxDepth && !tree.order.empty(); ++depth) {
        std::vector<VisibleSplit> splits;
        std::size_t cell_count = map.cells.size();
        for (std::size_t id = level_begin; id < map.cells.size(); ++id) {
            splits.push_back(visible_split(tree, tree_cell[id]));
            cell_count += splits.back().pieces.size();
            separator_nodes += splits.back().separator.size();
        }
        if (cell_count > MapCells::kMaxCells || separator_nodes > MapCells::kMaxSeparatorNodes) break;

        for (VisibleSplit& split : splits) {
            const auto parent = static_cast<MapCellId>(level_begin++);
            map.cells[parent].separator = std::move(split.separator);
            for (const CellId piece : split.pieces) {
                map.cells.push_back({parent, depth, nodes_in(tree.cells[piece]), {}});
                tree_cell.push_back(piece);
            }
        }
    }

    // Children come later, and so paint over their parents.
    std::vector<MapCellId> cell_of_rank(tree.order.size());
    for (std::size_t id = 1; id < map.cells.size(); ++id) {
        const TreeCell& cell = tree.cells[tree_cell[id]];
        std::fill(cell_of_rank.begin() + cell.begin, cell_of_rank.begin() + cell.end, static_cast<MapCellId>(id));
    }
    map.cell_of_node.resize(tree.order.size());
    for (std::size_t rank = 0; rank < tree.order.size(); ++rank) {
        map.cell_of_node[tree.order[rank]] = cell_of_rank[rank];
    }
    return map;
}

}  // namespace roadcut
