#include "pipeline/demand/node_locator.h"

#include <array>
#include <cassert>
#include <cmath>
#include <nanoflann.hpp>
#include <numbers>
#include <vector>

#include "osm_import/support/position.h"

namespace roadcut {
namespace {

using SpacePoint = std::array<float, 3>;

/// Places as points in space, where neither the poles nor longitude 180 are special. The axes are metres east, north
/// and up from a place of the map, which keeps floats exact and lets the tree split a region along the ground.
class LocalFrame {
  public:
    explicit LocalFrame(LatLon origin)
        : longitude_(origin.longitude),
          sine_(std::sin(origin.latitude * kRadians)),
          cosine_(std::cos(origin.latitude * kRadians)) {}

    [[nodiscard]] SpacePoint point_of(LatLon place) const {
        const double north = place.latitude * kRadians;
        const double east = (place.longitude - longitude_) * kRadians;
        const double polar = osm::kEarthRadius * std::sin(north);
        const double radius = osm::kEarthRadius * std::cos(north);
        const double ahead = radius * std::cos(east);
        return {static_cast<float>(radius * std::sin(east)), static_cast<float>(polar * cosine_ - ahead * sine_),
                static_cast<float>(polar * sine_ + ahead * cosine_ - osm::kEarthRadius)};
    }

  private:
    static constexpr double kRadians = std::numbers::pi / 180;

    double longitude_;
    double sine_;
    double cosine_;
};

/// The members have the names that nanoflann asks for.
struct LocatedNodes {
    struct Entry {
        SpacePoint point;
        NodeId node;
    };
    std::vector<Entry> entries;

    [[nodiscard]] std::size_t kdtree_get_point_count() const { return entries.size(); }
    [[nodiscard]] float kdtree_get_pt(std::size_t i, std::size_t axis) const { return entries[i].point[axis]; }
    template <typename Box>
    bool kdtree_get_bbox(Box& /*box*/) const {
        return false;
    }
};

/// nanoflann's result set for the one nearest point. Starting from the reach ends a far-off place's search at once.
struct NearestEntry {
    float squared_distance = 0;
    NodeId entry = kNoNode;

    // NOLINTBEGIN(readability-identifier-naming)
    [[nodiscard]] float worstDist() const { return squared_distance; }
    bool addPoint(float distance, NodeId index) {
        if (distance < squared_distance) *this = {distance, index};
        return true;
    }
    // NOLINTEND(readability-identifier-naming)
    [[nodiscard]] bool full() const { return entry != kNoNode; }
};

using NodeTree =
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<float, LocatedNodes>, LocatedNodes, 3, NodeId>;

}  // namespace

struct NodeLocator::Index {
    Index(LocalFrame local_frame, LocatedNodes located) : frame(local_frame), nodes(std::move(located)) {}

    LocalFrame frame;
    LocatedNodes nodes;
    NodeTree tree{3, nodes};
};

NodeLocator::NodeLocator(std::span<const float> latitude, std::span<const float> longitude) {
    assert(latitude.size() == longitude.size());
    LocalFrame frame({});
    LocatedNodes nodes;
    nodes.entries.reserve(latitude.size());
    for (NodeId v = 0; v < latitude.size(); ++v) {
        const LatLon place{latitude[v], longitude[v]};
        if (!is_on_globe(place)) continue;
        if (nodes.entries.empty()) frame = LocalFrame(place);
        nodes.entries.push_back({frame.point_of(place), v});
    }
    index_ = std::make_unique<const Index>(frame, std::move(nodes));
}

NodeLocator::~NodeLocator() = default;

NodeId NodeLocator::nearest(LatLon place, double reach) const {
    if (!is_on_globe(place)) return kNoNode;
    NearestEntry found{static_cast<float>(reach * reach)};
    index_->tree.findNeighbors(found, index_->frame.point_of(place).data(), {});
    return found.full() ? index_->nodes.entries[found.entry].node : kNoNode;
}

// Some programs count longitudes from 0 to 360.
bool is_on_globe(LatLon place) { return std::abs(place.latitude) <= 90 && std::abs(place.longitude) <= 360; }

}  // namespace roadcut
