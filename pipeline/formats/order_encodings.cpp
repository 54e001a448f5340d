#include "pipeline/formats/order_encodings.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

/// Checks that the values are a permutation, and makes them count from 0.
void make_zero_based(std::vector<NodeId>& values, std::span<const std::uint64_t> line_of, const LineScanner& lines) {
    const NodeId first = std::find(values.begin(), values.end(), 0) == values.end() ? 1 : 0;
    if (const auto fault = find_permutation_fault(values, first)) {
        lines.fail_at(line_of[fault->position], fault->explanation);
    }
    for (NodeId& value : values) value -= first;
}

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

std::optional<PermutationFault> find_permutation_fault(std::span<const std::uint32_t> values, std::uint32_t first) {
    std::vector<bool> seen(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::uint32_t index = values[i] - first;
        if (index < values.size() && !seen[index]) {
            seen[index] = true;
            continue;
        }
        const std::string cause = index < values.size()
                                      ? "occurs twice"
                                      : fmt::format("is out of range for {} entries", format_count(values.size()));
        return PermutationFault{
            i, fmt::format("{} {}, so this is no permutation; the file is damaged, cut short or no order", values[i],
                           cause)};
    }
    return std::nullopt;
}

std::string encode_text_ranks(std::span<const NodeId> ranks) {
    std::string text;
    for (const NodeId rank : ranks) {
        const fmt::format_int digits(rank);
        text.append(digits.data(), digits.size()).push_back('\n');
    }
    return text;
}

std::vector<NodeId> read_text_ranks(LineScanner& lines) {
    const auto read_id = [&] { return static_cast<NodeId>(lines.number("a whole number", 0, kNoNode - 1)); };
    std::vector<NodeId> first_column;
    std::vector<NodeId> second_column;
    std::vector<std::uint64_t> line_of;
    while (lines.next_filled_line("%#")) {
        line_of.push_back(lines.line_number());
        first_column.push_back(read_id());
        if (!second_column.empty() || (first_column.size() == 2 && !lines.at_line_end())) {
            second_column.push_back(read_id());
        }
        lines.expect_line_end();
    }
    if (second_column.empty()) {
        make_zero_based(first_column, line_of, lines);
        return first_column;
    }

    if (first_column.front() != second_column.size()) {
        lines.fail_at(line_of.front(),
                      fmt::format("this line promises {} nodes, but {} follow; write the order again",
                                  format_count(first_column.front()), format_count(second_column.size())));
    }
    first_column.erase(first_column.begin());
    make_zero_based(first_column, std::span(line_of).subspan(1), lines);
    make_zero_based(second_column, std::span(line_of).subspan(1), lines);
    std::vector<NodeId> ranks(second_column.size());
    for (std::size_t i = 0; i < ranks.size(); ++i) ranks[first_column[i]] = second_column[i];
    return ranks;
}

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
