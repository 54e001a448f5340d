#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osm_import/common/ids.h"
#include "osm_import/common/memory.h"

// Numbers the nodes that ways refer to. Nodes that were drawn together have close ids, so ids are gathered in *words*
// of 64 consecutive ones, and only the far fewer words are sorted.
namespace roadcut::osm {

struct IdWord {
    /// The first of its ids, divided by 64.
    std::int64_t number = 0;
    /// Bit i tells whether its id i occurs.
    std::uint64_t bits = 0;
};

/// The node references of one batch of ways.
class NodeRefs {
  public:
    NodeRefs() = default;
    explicit NodeRefs(std::span<const OsmId> ids);

    /// One for each of the ids. Valid after number_points().
    [[nodiscard]] const SharedArray<PointId>& points() const { return points_; }

  private:
    friend SharedArray<OsmId> number_points(std::span<NodeRefs* const> all, unsigned threads);

    /// Ascending.
    std::vector<IdWord> words_;
    /// 64 times a position in `words_`, plus a bit. They become the points.
    std::vector<std::uint32_t> codes_;
    SharedArray<PointId> points_;
};

/// Turns each reference into its point. Returns the points' ids, which ascend.
SharedArray<OsmId> number_points(std::span<NodeRefs* const> all, unsigned threads);

}  // namespace roadcut::osm
