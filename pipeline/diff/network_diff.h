#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "osm_import/common/road_network.h"
#include "pipeline/diff/road_change.h"

namespace roadcut {

struct DiffProbe {
    std::string name;
    Place from;
    Place to;
};

/// Why a gate is shut, as far as two networks tell.
struct Suspects {
    static constexpr std::size_t kMost = 3;

    /// The likeliest first.
    std::vector<RoadChange> changes;
    /// Empty, or such as "its end now lies on an island of 12 nodes".
    std::string island = {};
};

/// How the roads of two networks differ. It takes linear time, and a route for each probe.
class NetworkDiff {
  public:
    /// Both are plain, as read_network() gives them, and must outlive this. Both must have OSM ids.
    NetworkDiff(const osm::RoadNetwork& before, const osm::RoadNetwork& after, std::span<const DiffProbe> probes = {});

    /// Whether a network has the ids that a diff needs.
    [[nodiscard]] static bool can_compare(const osm::RoadNetwork& network);

    /// The most important first: what lies on a probe's old route, then what cut off the most nodes, then losses.
    [[nodiscard]] const std::vector<RoadChange>& changes() const { return changes_; }

    /// For fewer nodes or arcs: what cut off the most nodes, and else the longest roads that went.
    [[nodiscard]] Suspects suspects_of_shrinking() const;
    /// For a smaller largest component: only what cut off nodes.
    [[nodiscard]] Suspects suspects_of_lost_component() const;
    /// For a probe that lost its route, or takes longer or shorter. It need not be one of the constructor's.
    [[nodiscard]] Suspects suspects_of_probe(const DiffProbe& probe) const;

  private:
    const osm::RoadNetwork& before_;
    const osm::RoadNetwork& after_;
    std::vector<RoadChange> changes_;
    /// Times that changed by too little to be listed. Along a route they may add up.
    std::vector<RoadChange> slight_changes_;
};

}  // namespace roadcut
