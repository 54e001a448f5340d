#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "pipeline/osrm/extraction.h"
#include "pipeline/osrm/packed_array.h"
#include "separator/support/rows.h"

namespace roadcut::osrm {

inline constexpr unsigned kSegmentBits = 22;
/// The weight of a closed segment, and the duration at a speed of 0.
inline constexpr std::uint32_t kClosedSegment = (1U << kSegmentBits) - 1;
inline constexpr std::uint32_t kLargestSegmentValue = kClosedSegment - 1;

/// Of one direction. A segment's values stand at the position of the point to which it leads.
struct SegmentValues {
    PackedArray weights;
    PackedArray durations;
    /// 0 for the profile, or else the number of the speed file.
    std::vector<std::uint8_t> sources;
};

/// The file .geometry. A segment joins two neighbouring points of a road.
struct Segments {
    Rows<PointId> points_of_road;
    /// Against the direction of the points, and in it.
    std::array<SegmentValues, 2> values;

    /// Whether any program has given a segment a speed since the extraction.
    [[nodiscard]] bool has_traffic() const;
};

Segments read_segments(const FileSet& files);
void write_segments(const Segments& segments, ArchiveWriter& archive);

/// What the turns need to know of one direction of a road.
struct RoadSum {
    /// Both stop growing at 2^31.
    std::uint32_t weight = 0;
    std::uint32_t duration = 0;
    PointId first_point = 0;
    PointId last_point = 0;
    std::uint32_t point_count = 0;
    bool is_closed = false;
    /// A value was too large for its segment, so the sums tell nothing.
    bool is_clamped = false;
    /// It has a new speed, or a turn at its end has a new penalty.
    bool is_updated = false;
};

/// By DirectionId.
std::vector<RoadSum> sum_roads(const Segments& segments);

/// Whether the sums are what the nodes cost by the profile.
bool are_sums_of(std::span<const RoadSum> roads, const Nodes& nodes);

/// Refuses points that do not give the roads their lengths.
void check_points(const FileSet& files, const Segments& segments, std::span<const Coordinate> coordinates,
                  const Nodes& nodes);

}  // namespace roadcut::osrm
