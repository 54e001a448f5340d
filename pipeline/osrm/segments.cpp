#include "pipeline/osrm/segments.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <string>

#include "pipeline/osrm/cheap_ruler.h"

namespace roadcut::osrm {
namespace {

constexpr std::string_view kSegmentEntries = "/common/segment_data/";

std::string segment_entry(std::string_view name) { return std::string(kSegmentEntries).append(name); }

std::string segment_entry(bool is_forward, std::string_view name) {
    return segment_entry(is_forward ? "forward_" : "reverse_").append(name);
}

RoadSum sum_direction(const Segments& segments, DirectionId direction) {
    const Rows<PointId>& points = segments.points_of_road;
    const std::uint32_t first = points.first[direction / 2];
    const std::uint32_t last = points.first[direction / 2 + 1] - 1;
    const std::uint32_t forward = direction % 2;
    const SegmentValues& values = segments.values[forward];

    RoadSum sum;
    sum.first_point = points.values[forward != 0 ? first : last];
    sum.last_point = points.values[forward != 0 ? last : first];
    sum.point_count = last - first + 1;
    for (std::uint32_t position = first + forward; position < last + forward; ++position) {
        const auto weight = static_cast<std::uint32_t>(values.weights[position]);
        const auto duration = static_cast<std::uint32_t>(values.durations[position]);
        sum.weight = std::min(sum.weight + weight, kIdLimit);
        sum.duration = std::min(sum.duration + duration, kIdLimit);
        sum.is_closed |= weight == kClosedSegment;
        sum.is_clamped |= std::max(weight, duration) >= kLargestSegmentValue;
        sum.is_updated |= values.sources[position] != 0;
    }
    return sum;
}

}  // namespace

bool Segments::has_traffic() const {
    return std::ranges::any_of(values, [](const SegmentValues& direction) {
        return bytes_of(direction.sources).find_first_not_of('\0') != std::string_view::npos;
    });
}

Segments read_segments(const FileSet& files) {
    const ArchiveReader archive = files.open(suffix::kSegments);
    Segments segments;
    Rows<PointId>& points = segments.points_of_road;
    points.first = archive.array<std::uint32_t>(segment_entry("index"));
    points.values = archive.array<PointId>(segment_entry("nodes"));
    const auto lacks_a_segment = [](std::uint64_t begin, std::uint64_t end) { return end < begin + 2; };
    if (points.first.empty() || points.first.back() != points.values.size() ||
        std::ranges::adjacent_find(points.first, lacks_a_segment) != points.first.end()) {
        archive.refuse_as_damaged("a road has no segments");
    }
    for (const bool is_forward : {true, false}) {
        SegmentValues& values = segments.values[is_forward];
        values.weights = PackedArray(archive, segment_entry(is_forward, "weights"), kSegmentBits);
        values.durations = PackedArray(archive, segment_entry(is_forward, "durations"), kSegmentBits);
        values.sources = archive.array<std::uint8_t>(segment_entry(is_forward, "data_sources"));
        for (const std::uint64_t count : {values.weights.size(), values.durations.size(), values.sources.size()}) {
            if (count != points.values.size()) archive.refuse_as_damaged("it has not one value for each segment");
        }
    }
    return segments;
}

void write_segments(const Segments& segments, ArchiveWriter& archive) {
    archive.add_array(segment_entry("index"), segments.points_of_road.first);
    archive.add_array(segment_entry("nodes"), segments.points_of_road.values);
    for (const bool is_forward : {true, false})
        segments.values[is_forward].weights.write(archive, segment_entry(is_forward, "weights"));
    for (const bool is_forward : {true, false})
        segments.values[is_forward].durations.write(archive, segment_entry(is_forward, "durations"));
    for (const bool is_forward : {true, false})
        archive.add_array(segment_entry(is_forward, "data_sources"), segments.values[is_forward].sources);
}

std::vector<RoadSum> sum_roads(const Segments& segments) {
    std::vector<RoadSum> roads = large_vector<RoadSum>(std::size_t{2} * segments.points_of_road.size());
    for_each_id(roads.size(), [&](DirectionId direction) { roads[direction] = sum_direction(segments, direction); });
    return roads;
}

bool are_sums_of(std::span<const RoadSum> roads, const Nodes& nodes) {
    std::atomic<bool> agree = true;
    for_each_id(nodes.size(), [&](NodeId node) {
        const RoadSum& road = roads[nodes.direction[node]];
        const bool is_equal = road.weight == nodes.weight[node] && road.duration == nodes.duration[node];
        if (!is_equal && !road.is_clamped) agree = false;
    });
    return agree;
}

void check_points(const FileSet& files, const Segments& segments, std::span<const Coordinate> coordinates,
                  const Nodes& nodes) {
    // Another extraction numbers most points otherwise, so a sample shows it.
    constexpr NodeId kSampledNodes = 1000;
    constexpr NodeId kSampledPerToleratedOutlier = 50;
    // OSRM adds up lengths as floats.
    constexpr double kToleratedShare = 0.01;
    constexpr double kToleratedMetres = 1;

    const Rows<PointId>& points = segments.points_of_road;
    files.require_agreement(std::ranges::max(points.values) < coordinates.size(), suffix::kPoints, suffix::kSegments,
                            "the number of points");
    const CheapRuler ruler;
    NodeId outliers = 0;
    for (NodeId node = 0; node < nodes.size(); node += nodes.size() / kSampledNodes + 1) {
        const std::span<const PointId> road = points[nodes.direction[node] / 2];
        double metres = 0;
        for (std::size_t i = 1; i < road.size(); ++i)
            metres += ruler.metres(coordinates[road[i - 1]], coordinates[road[i]]);
        if (!(std::abs(metres - nodes.metres[node]) <= kToleratedMetres + kToleratedShare * metres)) ++outliers;
    }
    files.require_agreement(outliers <= std::min(nodes.size(), kSampledNodes) / kSampledPerToleratedOutlier,
                            suffix::kPoints, suffix::kNodeCosts, "the lengths of the roads");
}

}  // namespace roadcut::osrm
