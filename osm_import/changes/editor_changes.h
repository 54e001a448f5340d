#pragma once

#include <filesystem>
#include <span>

#include "osm_import/changes/change_set.h"

namespace roadcut::osm {

/// Applies what ChangeSet::apply() has left over, for each extract. An editor's file means something only beside a map:
///
/// - A negative id belongs to its own file, unless the file doesn't create it and an extract has it. It keeps
///   its number if no extract or earlier file has taken that, and else gets the free one nearest to 0.
/// - A deletion with `if-unused` is left out if a way or relation still uses the object after the rest of its file.
///
/// Then it lays the patches over each extract, since they may be an editor's files too. If there are any such files,
/// this takes a pass over the extracts.
void apply_editor_changes(std::span<const std::filesystem::path> extracts,
                          std::span<const std::span<const ChangeFile>> files, std::span<const ChangeFile> patches,
                          std::span<ChangeSet> change_sets, unsigned threads, const Monitor& monitor);

}  // namespace roadcut::osm
