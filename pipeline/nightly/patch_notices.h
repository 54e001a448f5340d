#pragma once

#include <string>
#include <vector>

#include "osm_import/import.h"
#include "pipeline/config/build_config.h"

namespace roadcut {

/// What the user should know of a region's patches: that one is needless, or hides a newer version of its object.
/// `options` has the map and the patches, and `fingerprint` stands for both. The notices are stored, so that a night
/// on which neither changed reads no map for them. The caller holds the region's lock.
std::vector<std::string> patch_notices(const RegionConfig& region, const osm::ImportOptions& options,
                                       const std::string& fingerprint);

}  // namespace roadcut
