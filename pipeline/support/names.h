#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace roadcut {

/// "a, b or c"
std::string list_of_names(std::span<const std::string_view> names);

/// The known name that `unknown` may be a misspelling of.
std::optional<std::string_view> nearest_name(std::string_view unknown, std::span<const std::string_view> known);

/// Advice after an unknown name: "did you mean 'x'?" if a known name is near, else "expected a, b or c".
std::string suggest_name(std::string_view unknown, std::span<const std::string_view> known);

/// The position of a name among the known ones. Throws std::invalid_argument, with advice, if it is none of them.
std::size_t choose_name(std::string_view name, std::span<const std::string_view> known);

/// Why a name will not do for a visible file or folder directly inside another folder, if it will not.
std::optional<std::string_view> folder_name_fault(std::string_view name);

}  // namespace roadcut
