#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cch_order/tree/separator_tree.h"
#include "pipeline/formats/line_scanner.h"
#include "separator/graph/graph.h"

namespace roadcut {

struct PermutationFault {
    std::size_t position = 0;
    std::string explanation;
};

/// The first value that keeps a list from holding each number once, counting up from `first`.
std::optional<PermutationFault> find_permutation_fault(std::span<const std::uint32_t> values, std::uint32_t first = 0);

std::string encode_text_ranks(std::span<const NodeId> ranks);

/// Reads one rank a line, as METIS writes them, or a count and then lines of a node and its rank, as KaHIP does.
/// The file may count from 0 or from 1; the result is a permutation that counts from 0.
std::vector<NodeId> read_text_ranks(LineScanner& lines);

// The 32-bit words of a .sep.bin: the number of cells; for each its first child, its next sibling and the range of
// ranks in its separator; the number of nodes; the order.

std::vector<std::uint32_t> encode_sep_bin(const SeparatorTree& tree);

/// Whether the two counts agree with the length.
bool has_sep_bin_layout(std::span<const std::uint32_t> words);

/// Throws a RunError that begins with `name` unless the cells are a tree whose separators hold all ranks in a
/// depth-first post-order. The order itself is not checked.
SeparatorTree decode_sep_bin(std::span<const std::uint32_t> words, std::string_view name);

}  // namespace roadcut
