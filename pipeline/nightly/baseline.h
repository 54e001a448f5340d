#pragma once

#include <optional>

#include "osm_import/common/road_network.h"
#include "pipeline/publish/build_history.h"
#include "pipeline/publish/inspected_build.h"

namespace roadcut {

/// What the gates compare a new build with. Each part is the current build's if it is whole there, or else that of the
/// newest build before it that has it whole. Builds that were rolled back never count.
struct Baseline {
    /// False before a region's first build, which has nothing to differ from.
    bool has_history = false;
    /// For the counts, the search space and the map's date. A date from the future has given way to an earlier build's.
    std::optional<Manifest> manifest;
    /// For the probes: a build whose routes are as they were published.
    std::optional<InspectedBuild> roads;
};

/// `published` is the store's current build, if it has one.
Baseline find_baseline(const BuildStore& store, const std::optional<InspectedBuild>& published,
                       const RollbackRecord& rolled_back);

/// Reads Baseline::roads, without its OSM ids if they are damaged.
osm::RoadNetwork read_baseline_roads(const InspectedBuild& roads);

/// Whether the folder has the very graph that a damaged build had: by that build's checksums or, where its manifest is
/// gone, by its vectors.
bool has_graph_of(const InspectedBuild& damaged, const std::filesystem::path& folder);

}  // namespace roadcut
