#pragma once

#include <cstddef>
#include <filesystem>
#include <string_view>

namespace roadcut {

/// yaml-cpp lets a quote that is not closed swallow the lines below it, up to the next quote or the end of the file.
/// This refuses such a value, at the place where the quote opens. The value, or its anchor or tag, begins at `start`,
/// and its further lines must be indented by more than `outer_indent`, as YAML demands; -1 allows any.
void check_yaml_quote(std::string_view text, std::size_t start, int outer_indent, const std::filesystem::path& file);

}  // namespace roadcut
