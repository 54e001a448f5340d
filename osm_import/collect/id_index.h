#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "osm_import/support/sorted_ids.h"

namespace roadcut::osm {

/// An OSM node that a road refers to, numbered by ascending OSM id. Only some points become nodes of the graph.
using PointId = std::uint32_t;

/// The OSM ids of the points. Its memory follows their count, however large or negative they are. An IdCursor on
/// ids() finds the point of an id.
class IdIndex {
  public:
    IdIndex() = default;
    /// Ascending, and without repeats.
    explicit IdIndex(std::vector<OsmId> ids) : ids_(std::move(ids)) {}

    [[nodiscard]] SortedIds ids() const { return ids_; }
    [[nodiscard]] std::size_t size() const { return ids_.size(); }
    OsmId operator[](PointId point) const { return ids_[point]; }

  private:
    std::vector<OsmId> ids_;
};

}  // namespace roadcut::osm
