#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "osm_import/road_network.h"

namespace roadcut::osm {

/// An OSM node that a road refers to, numbered by ascending OSM id. Only some points become nodes of the graph.
using PointId = std::uint32_t;

/// Numbers a set of OSM ids. Its memory follows their count, however large or negative they are.
class IdIndex {
  public:
    IdIndex() = default;
    /// Ascending, and without repeats.
    explicit IdIndex(std::vector<OsmId> ids);

    [[nodiscard]] std::span<const OsmId> ids() const { return ids_; }
    [[nodiscard]] std::size_t size() const { return ids_.size(); }
    OsmId operator[](PointId point) const { return ids_[point]; }

    /// `near` is where the last search ended, and is updated. Neighbours in a file or on a road tend to have close
    /// ids, so most searches take a few steps from there.
    std::optional<PointId> find(OsmId id, std::size_t& near) const;

  private:
    std::vector<OsmId> ids_;
    /// The last id of each full stride: few enough to stay in the cache during a search from afar.
    std::vector<OsmId> stride_ends_;
};

}  // namespace roadcut::osm
