#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "osm_import/common/account.h"
#include "osm_import/common/options.h"
#include "osm_import/common/position.h"
#include "osm_import/common/road_network.h"
#include "osm_import/map_files.h"
#include "osm_import/profile/profile.h"

namespace roadcut::osm {

struct ImportResult {
    RoadNetwork network;
    ImportAccount account;
};

/// The road network of a profile. It depends on the map alone, never on the encoding or order of its objects.
/// Throws ImportError for a file that is missing, damaged or of the wrong kind, and for a map without roads.
/// State that cannot be written is a RunError.
ImportResult import_roads(const Profile& profile, const ImportOptions& options);

/// One for each of `options.patches`. The profiles only tell which roads the stored state is to keep.
std::vector<PatchReview> review_patches(std::span<const Profile> profiles, ImportOptions options);

/// What import_roads() does, for several profiles, which share the passes over the files.
class RoadImport {
  public:
    /// Reads the files, and throws ImportError for their faults. Only this calls `options.progress` and `.warn`.
    RoadImport(std::vector<Profile> profiles, ImportOptions options);
    RoadImport(RoadImport&&) noexcept;
    RoadImport& operator=(RoadImport&&) noexcept;
    ~RoadImport();

    /// What import_roads() gives for the profile at this position. Call it at most once for each, in any order; the
    /// last call frees what was read. An ImportError concerns this profile alone.
    ImportResult finish(std::size_t profile, ProgressCallback progress = {});

  private:
    struct Reading;
    std::unique_ptr<Reading> reading_;
};

}  // namespace roadcut::osm
