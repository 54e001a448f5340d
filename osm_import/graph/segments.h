#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "osm_import/collect/road_map.h"
#include "osm_import/common/options.h"

namespace roadcut::osm {

/// The stretch of a road from one graph node to the next. It gives an arc in each open direction.
struct RoadSegment {
    /// A position in RoadMap::roads.
    std::uint32_t road = 0;
    /// The positions of its two ends among the road's points.
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    /// Where the arc of each direction starts.
    ByDirection<NodeId> tail{};

    [[nodiscard]] NodeId head(Direction direction) const { return tail[direction == kForward ? kBackward : kForward]; }

    [[nodiscard]] std::span<const PointId> points(const RoadMap& map) const {
        return map.points_of(map.roads[road]).subspan(first, last - first + 1);
    }
};

struct SegmentGraph {
    /// For each node, by ascending id. Only a blocking barrier has several nodes.
    std::vector<OsmId> osm_node_id;
    std::vector<float> latitude;
    std::vector<float> longitude;
    /// By road, then by position in the road.
    std::vector<RoadSegment> segments;
    /// For each segment.
    std::vector<double> metres;
    /// For each segment, the ArcFlag bits of its points. Empty until flag_segments().
    std::vector<std::uint16_t> point_flags;
    /// By a road's position, the whole length of those that have a duration and no gap.
    std::map<std::uint32_t, double> ferry_metres;
};

/// Cuts the roads at junctions and barriers. A road ends before a point that is absent or outside the clip region,
/// and starts anew after it. The map gives up its points' ids and, unless shapes need them, their positions.
SegmentGraph cut_into_segments(RoadMap& map, const ImportOptions& options);

/// Removes the other nodes and their segments, keeping the order of what is left.
void keep_nodes(SegmentGraph& graph, const std::vector<bool>& kept);

/// A segment in one direction. Courses sort by way id, then by position in the way, forward before backward.
class Course {
  public:
    Course() = default;
    Course(std::size_t segment, Direction direction) : code_(static_cast<std::uint32_t>(2 * segment + direction)) {}

    [[nodiscard]] std::size_t segment() const { return code_ / 2; }
    [[nodiscard]] Direction direction() const { return static_cast<Direction>(code_ % 2); }

    auto operator<=>(const Course&) const = default;

  private:
    std::uint32_t code_ = 0;
};

/// The arcs of a segment graph, in their final order.
struct Arcs {
    std::vector<ArcId> first_out;
    std::vector<NodeId> head;
    std::vector<Course> course;
};

Arcs arrange_arcs(const RoadMap& map, const SegmentGraph& graph, unsigned threads);

}  // namespace roadcut::osm
