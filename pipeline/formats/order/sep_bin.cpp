#include "pipeline/formats/order/sep_bin.h"

#include <fmt/core.h>

#include "pipeline/support/errors.h"

namespace roadcut {
namespace {

constexpr std::size_t kWordsPerCell = 4;

/// Walks the tree depth first and sets where each cell begins. Returns whether the ranks came out in sequence.
bool place_cells(std::vector<TreeCell>& cells, std::size_t node_count) {
    std::vector<bool> entered(cells.size());
    std::vector<CellId> path;
    NodeId next_rank = 0;
    std::size_t finished = 0;
    const auto descend = [&](CellId cell) {
        do {
            if (cell >= cells.size() || entered[cell]) return false;
            entered[cell] = true;
            cells[cell].begin = next_rank;
            path.push_back(cell);
            cell = cells[cell].first_child;
        } while (cell != kNoCell);
        return true;
    };
    if (!descend(kRootCell) || cells[kRootCell].next_sibling != kNoCell) return false;
    for (; !path.empty(); ++finished) {
        const TreeCell& cell = cells[path.back()];
        path.pop_back();
        if (cell.separator_begin != next_rank || cell.end < next_rank) return false;
        next_rank = cell.end;
        if (cell.next_sibling != kNoCell && !descend(cell.next_sibling)) return false;
    }
    return finished == cells.size() && next_rank == node_count;
}

}  // namespace

std::vector<std::uint32_t> encode_sep_bin(const SeparatorTree& tree) {
    std::vector<std::uint32_t> words;
    words.reserve(2 + kWordsPerCell * tree.cells.size() + tree.order.size());
    words.push_back(static_cast<std::uint32_t>(tree.cells.size()));
    for (const TreeCell& cell : tree.cells) {
        words.insert(words.end(), {cell.first_child, cell.next_sibling, cell.separator_begin, cell.end});
    }
    words.push_back(static_cast<std::uint32_t>(tree.order.size()));
    words.insert(words.end(), tree.order.begin(), tree.order.end());
    return words;
}

bool has_sep_bin_layout(std::span<const std::uint32_t> words) {
    if (words.empty() || words.front() == 0) return false;
    const std::size_t count_position = 1 + kWordsPerCell * words.front();
    return count_position < words.size() && words[count_position] == words.size() - count_position - 1;
}

SeparatorTree decode_sep_bin(std::span<const std::uint32_t> words, std::string_view name) {
    if (!has_sep_bin_layout(words)) {
        throw RunError(
            fmt::format("{}: its counts of cells and nodes disagree with its size; the file is cut short, "
                        "or not in the format 'sep-bin'",
                        name));
    }
    SeparatorTree tree;
    tree.cells.resize(words.front());
    words = words.subspan(1);
    for (TreeCell& cell : tree.cells) {
        cell = {.first_child = words[0], .next_sibling = words[1], .separator_begin = words[2], .end = words[3]};
        words = words.subspan(kWordsPerCell);
    }
    tree.order.assign(words.begin() + 1, words.end());
    if (!place_cells(tree.cells, tree.order.size())) {
        throw RunError(
            fmt::format("{}: its cells are no tree that holds the ranks in depth-first post-order; the file "
                        "is damaged, so write it again",
                        name));
    }
    return tree;
}

}  // namespace roadcut
