#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "pipeline/config/build_config.h"

// Catches paths that a newcomer puts in the wrong place, before any harm is done. Each refusal is a UsageError.

namespace roadcut {

/// Whether a path without links is that of a numbered build beside a `current`, whatever is left in it.
bool is_published_build(const std::filesystem::path& folder);

/// Whether a path without links is that of a build which a gate held back.
bool is_held_back_build(const std::filesystem::path& folder);

/// Refuses a path in a build that is published or held back, or the record of rollbacks, through whatever links it
/// leads.
void refuse_published_output(const std::filesystem::path& output);

/// Refuses to replace an extract, a change file, a YAML file or a vector of any graph by a command's result.
void refuse_to_overwrite_input(const std::filesystem::path& output);

/// load_regions() for the argument CONFIG. If that is an extract, the message shows a configuration for it.
std::vector<RegionConfig> load_config_argument(const std::filesystem::path& config,
                                               const std::vector<std::string>& region_names);

}  // namespace roadcut
