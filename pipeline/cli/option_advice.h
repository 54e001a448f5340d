#pragma once

#include <span>
#include <string>
#include <string_view>

namespace roadcut {

/// What to try instead of an option that a subcommand does not have. `known` are the long names of those that it has.
std::string advise_on_option(std::string_view typed, std::string_view subcommand,
                             std::span<const std::string_view> known);

}  // namespace roadcut
