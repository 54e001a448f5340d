#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osm_import/collect/id_index.h"
#include "osm_import/profile/restriction_rules.h"
#include "osm_import/profile/way_use.h"
#include "osm_import/support/position.h"

namespace roadcut::osm {

/// Orders the copies of one object: twice its version, plus one if it is deleted.
using Revision = std::uint32_t;

struct Road {
    OsmId id = 0;
    Revision revision = 0;
    /// Its points are RoadMap::road_points[first_point] and the following.
    std::uint32_t point_count = 0;
    std::uint64_t first_point = 0;
    WayUse use;
    /// Whether the way named a node twice in a row.
    bool repeats_node = false;
};

struct Restriction {
    OsmId id = 0;
    Revision revision = 0;
    TurnRule rule;
    std::vector<OsmId> from_ways;
    OsmId via_node = 0;
    std::vector<OsmId> to_ways;

    auto operator<=>(const Restriction&) const = default;
};

enum class PointState : std::uint8_t { kAbsent, kOutsideClip, kOpen, kBarrier };

/// All that a profile needs of the extracts, whatever their format and order.
struct RoadMap {
    /// Both by ascending id.
    std::vector<Road> roads;
    std::vector<Restriction> restrictions;
    std::vector<PointId> road_points;

    /// For each point.
    IdIndex point_ids;
    std::vector<Position> positions;
    std::vector<PointState> states;

    [[nodiscard]] std::span<const PointId> points_of(const Road& road) const {
        return std::span(road_points).subspan(road.first_point, road.point_count);
    }

    [[nodiscard]] bool is_usable(PointId point) const { return states[point] >= PointState::kOpen; }

    /// In metres.
    [[nodiscard]] double length_of(std::span<const PointId> points) const {
        double length = 0;
        for (std::size_t i = 1; i < points.size(); ++i)
            length += distance_between(positions[points[i - 1]], positions[points[i]]);
        return length;
    }
};

}  // namespace roadcut::osm
