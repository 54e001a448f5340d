#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "cch_order/tree/separator_tree.h"

// The 32-bit words of a .sep.bin: the number of cells; for each its first child, its next sibling and the range of
// ranks in its separator; the number of nodes; the order.

namespace roadcut {

std::vector<std::uint32_t> encode_sep_bin(const SeparatorTree& tree);

/// Whether the two counts agree with the length.
bool has_sep_bin_layout(std::span<const std::uint32_t> words);

/// Throws a RunError that begins with `name` unless the cells are a tree whose separators hold all ranks in a
/// depth-first post-order. The order itself is not checked.
SeparatorTree decode_sep_bin(std::span<const std::uint32_t> words, std::string_view name);

}  // namespace roadcut
