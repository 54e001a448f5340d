#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "osm_import/account.h"
#include "osm_import/errors.h"
#include "osm_import/map_files.h"
#include "osm_import/profile/profile.h"
#include "osm_import/region/clip_region.h"
#include "osm_import/road_network.h"

namespace roadcut::osm {

/// A folder in which imports keep the roads of their extracts and the effect of their changes, so that the next one
/// reads only the new change files. It is made anew if it is absent, damaged or of other files, so it never affects
/// the result. The caller sees to it that only one import at a time uses it.
struct StoredState {
    std::filesystem::path folder;
    /// For each extract a text that differs for any two contents, as a checksum does.
    std::vector<std::string> extract_ids;
};

using ProgressCallback = std::function<void(double)>;

struct ImportOptions {
    /// OSM files in any format. They may overlap: each object is used once, in its newest version.
    std::vector<std::filesystem::path> extracts;
    /// Empty, or one entry for each extract. Each takes its own changes, and only then are they merged.
    std::vector<MapChanges> changes;
    std::optional<StoredState> state;
    /// Roads end at their last node inside this region.
    std::optional<ClipRegion> clip;
    /// Strongly connected components with fewer nodes are dropped.
    NodeId min_component_size = 0;
    /// Whether every strongly connected component but the largest is dropped.
    bool largest_component_only = false;
    /// Whether to fill RoadNetwork::shapes.
    bool shapes = false;

    /// A network that another version of the rules made of an earlier map. This one is then read as those rules would
    /// read it, so that the two can be compared. It must outlive the import.
    const RoadNetwork* precedent = nullptr;
    /// Threads that decode the files. The result doesn't depend on their number.
    unsigned threads = 1;
    /// Gets the finished share of the work, rising to 1, on the calling thread.
    ProgressCallback progress;
    /// Gets what is worth a warning, such as a skipped block of a file, on the calling thread.
    std::function<void(const std::string&)> warn;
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

/// The same for several profiles, which share the passes over the files.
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
