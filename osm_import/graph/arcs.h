#pragma once

#include <vector>

#include "osm_import/graph/segments.h"

namespace roadcut::osm {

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
