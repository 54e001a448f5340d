#include "osm_import/graph/region_index.h"

#include <algorithm>
#include <cmath>

namespace roadcut::osm {

RegionIndex::RegionIndex(const ClipRegion& region) {
    for (const Polygon& polygon : region.polygons) {
        polygons_.push_back(
            {BandedRing(polygon.outline), std::vector<BandedRing>(polygon.holes.begin(), polygon.holes.end())});
    }
}

bool RegionIndex::contains(Position position) const {
    // An outline may run past longitude 180 instead of being cut there.
    constexpr auto kFullTurn = static_cast<std::int64_t>(360 * Position::kUnitsPerDegree);
    const GridPoint point{position.x, position.y};
    const GridPoint one_turn_away{point.x + (point.x < 0 ? kFullTurn : -kFullTurn), point.y};
    return std::ranges::any_of(polygons_, [&](const BandedPolygon& polygon) {
        return polygon.contains(point) || polygon.contains(one_turn_away);
    });
}

bool RegionIndex::BandedPolygon::contains(GridPoint point) const {
    return outline.side_of(point) != Side::kOutside &&
           std::ranges::none_of(holes, [&](const BandedRing& hole) { return hole.side_of(point) == Side::kInside; });
}

RegionIndex::BandedRing::BandedRing(const Ring& ring) {
    std::vector<GridPoint> corners;
    for (const Place& corner : ring) {
        corners.push_back({std::llround(corner.longitude * Position::kUnitsPerDegree),
                           std::llround(corner.latitude * Position::kUnitsPerDegree)});
    }
    if (!corners.empty()) lowest_ = highest_ = corners.front();
    for (const GridPoint& corner : corners) {
        lowest_ = {std::min(lowest_.x, corner.x), std::min(lowest_.y, corner.y)};
        highest_ = {std::max(highest_.x, corner.x), std::max(highest_.y, corner.y)};
    }

    constexpr std::size_t kCornersPerBand = 8;
    constexpr std::size_t kMostBands = 4096;
    bands_.resize(std::clamp<std::size_t>(corners.size() / kCornersPerBand, 1, kMostBands));
    for (std::size_t i = 0; i < corners.size(); ++i) {
        GridPoint south = corners[i];
        GridPoint north = corners[(i + 1) % corners.size()];
        if (south.y > north.y) std::swap(south, north);
        for (std::size_t band = band_of(south.y); band <= band_of(north.y); ++band)
            bands_[band].emplace_back(south, north);
    }
}

std::size_t RegionIndex::BandedRing::band_of(std::int64_t y) const {
    return static_cast<std::size_t>(y - lowest_.y) * bands_.size() /
           static_cast<std::size_t>(highest_.y - lowest_.y + 1);
}

RegionIndex::Side RegionIndex::BandedRing::side_of(GridPoint point) const {
    if (point.x < lowest_.x || point.x > highest_.x || point.y < lowest_.y || point.y > highest_.y)
        return Side::kOutside;
    __extension__ using Product = __int128;
    // The point is inside if a ray to the east crosses an odd number of edges.
    bool inside = false;
    for (const auto& [south, north] : bands_[band_of(point.y)]) {
        if (point.y < south.y || point.y > north.y) continue;
        const Product leftness =
            Product{north.x - south.x} * (point.y - south.y) - Product{north.y - south.y} * (point.x - south.x);
        if (leftness == 0 && point.x >= std::min(south.x, north.x) && point.x <= std::max(south.x, north.x))
            return Side::kBorder;
        if (leftness > 0 && point.y < north.y) inside = !inside;
    }
    return inside ? Side::kInside : Side::kOutside;
}

}  // namespace roadcut::osm
