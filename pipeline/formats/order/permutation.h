#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace roadcut {

struct PermutationFault {
    std::size_t position = 0;
    std::string explanation;
};

/// The first value that keeps a list from holding each number once, counting up from `first`.
std::optional<PermutationFault> find_permutation_fault(std::span<const std::uint32_t> values, std::uint32_t first = 0);

}  // namespace roadcut
