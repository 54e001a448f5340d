#pragma once

#include <filesystem>
#include <string_view>

namespace roadcut {

/// Refuses binary data, indentation by tabs, and what pasting leaves behind. yaml-cpp misreads those or blames
/// something else.
void check_yaml_spacing(std::string_view text, const std::filesystem::path& file);

}  // namespace roadcut
