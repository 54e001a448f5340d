#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "osm_import/account.h"
#include "osm_import/errors.h"
#include "osm_import/profile/profile.h"
#include "osm_import/region/clip_region.h"
#include "osm_import/road_network.h"

namespace roadcut::osm {

struct ImportOptions {
    /// OSM files in any format. They may overlap: each object is used once, in its newest version.
    std::vector<std::filesystem::path> extracts;
    /// Roads end at their last node inside this region.
    std::optional<ClipRegion> clip;
    /// Strongly connected components with fewer nodes are dropped.
    NodeId min_component_size = 0;
    /// Whether every strongly connected component but the largest is dropped.
    bool largest_component_only = false;
    /// Whether to fill RoadNetwork::shapes.
    bool shapes = false;

    /// Threads that decode the files. The result doesn't depend on their number.
    unsigned threads = 1;
    /// Gets the finished share of the work, rising to 1, on the calling thread.
    std::function<void(double)> progress;
    /// Once this is true, the import soon throws ImportCancelled.
    const std::atomic<bool>* cancel = nullptr;
};

struct ImportResult {
    RoadNetwork network;
    ImportAccount account;
};

/// The road network of a profile. It depends on the map alone, never on the encoding or order of its objects.
/// Throws ImportError for a file that is missing, damaged or of the wrong kind, and for a map without roads.
ImportResult import_roads(const Profile& profile, const ImportOptions& options);

}  // namespace roadcut::osm
