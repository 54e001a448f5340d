#pragma once

#include <cstddef>
#include <filesystem>
#include <span>

#include "osm_import/changes/change_set.h"

namespace roadcut::osm {

/// The effect of all change files of the extract at a position, which is stored for the next time. If the files begin
/// with those of the last time, only the further ones are read.
ChangeSet update_stored_changes(const std::filesystem::path& folder, std::size_t extract,
                                std::span<const ChangeFile> files, const Monitor& monitor);

/// For a region that has fewer extracts than it had.
void remove_stored_changes_from(const std::filesystem::path& folder, std::size_t first_extract);

}  // namespace roadcut::osm
