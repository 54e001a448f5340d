#include "pipeline/formats/order/permutation.h"

#include <fmt/core.h>

#include <vector>

#include "pipeline/support/numbers.h"

namespace roadcut {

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

}  // namespace roadcut
