#pragma once

#include <span>
#include <vector>

#include "osm_import/changes/changed_map.h"

namespace roadcut::osm {

/// Compares each patch with the map that it is laid over: the extracts, their changes, and the patches before it.
/// `changes` has a set for each extract, without the patches. It takes one pass, for the patches' objects alone.
std::vector<PatchReview> compare_patches_with_map(std::span<const ChangeFile> patches, ObjectStore& extracts,
                                                  std::span<const ChangeSet> changes, const Monitor& monitor);

}  // namespace roadcut::osm
