#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "pipeline/report/map_projection.h"

namespace roadcut {

// Trips are personal data, so the map shows only large squares in which many of them end, and in several spots.
inline constexpr double kSmallestDemandSquareMetres = 1000;
inline constexpr std::uint64_t kFewestPlacesInSquare = 20;
inline constexpr std::uint64_t kFewestNodesInSquare = 3;
inline constexpr unsigned kDemandLevels = 5;

struct DemandSquare {
    unsigned column = 0;
    unsigned row = 0;
    /// From 1 to kDemandLevels for the busiest. Each level has a third of the weight of the next.
    unsigned level = 0;
};

struct MapDemand {
    /// In map units.
    unsigned side = 0;
    std::vector<DemandSquare> squares;
};

/// Both spans have a value for each node.
MapDemand map_demand(const MapProjection& map, std::span<const float> weight, std::span<const std::uint32_t> places);

}  // namespace roadcut
