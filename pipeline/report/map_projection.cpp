#include "pipeline/report/map_projection.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

namespace roadcut {
namespace {

constexpr double kMapMetresPerDegree = 111'195;
/// Keeps the scale finite where all nodes lie at one spot.
constexpr double kSmallestSpanInDegrees = 1e-4;

/// Where to cut the globe open: the eastern end of the widest range of longitudes that has no node.
double western_edge(std::span<const float> longitude) {
    std::array<bool, 360> is_used{};
    for (const float value : longitude) is_used[static_cast<std::size_t>(double{value} + 180) % 360] = true;

    std::size_t edge = 0;
    std::size_t widest_gap = 0;
    std::size_t gap = 0;
    for (std::size_t degree = 0; degree < 2 * is_used.size(); ++degree) {
        if (!is_used[degree % 360]) {
            ++gap;
            continue;
        }
        if (gap > widest_gap) {
            widest_gap = gap;
            edge = degree % 360;
        }
        gap = 0;
    }
    // Half a degree into the gap, so that no rounding puts a node on the wrong side.
    return static_cast<double>(edge) - 180.5;
}

/// The range that is left of sorted values when the sparse ends are cut off.
std::pair<int, int> dense_range(std::span<const std::uint16_t> sorted) {
    constexpr std::size_t kSteps = 500;
    constexpr std::size_t kMostStepsCut = 40;  // 8% of the values
    // Each 1% must narrow the range by 14%. A stray road does, but not a thinly settled province.
    constexpr double kPriceOfStep = 1.03;
    std::pair<int, int> best;
    double least_cost = std::numeric_limits<double>::infinity();
    for (std::size_t below = 0; below <= kMostStepsCut; ++below) {
        for (std::size_t above = 0; below + above <= kMostStepsCut; ++above) {
            const int low = sorted[sorted.size() * below / kSteps];
            const int high = sorted[sorted.size() - 1 - sorted.size() * above / kSteps];
            const double cost = (high - low + 1) * std::pow(kPriceOfStep, below + above);
            if (cost >= least_cost) continue;
            least_cost = cost;
            best = {low, high};
        }
    }
    return best;
}

/// By counting, since a continent has many times more points than there are values.
std::vector<std::uint16_t> sorted_along(std::span<const MapPoint> points, std::uint16_t MapPoint::*axis) {
    std::vector<std::size_t> counts(std::size_t{1} << 16U);
    for (const MapPoint& point : points) ++counts[point.*axis];
    std::vector<std::uint16_t> sorted;
    sorted.reserve(points.size());
    for (std::size_t value = 0; value < counts.size(); ++value) {
        sorted.insert(sorted.end(), counts[value], static_cast<std::uint16_t>(value));
    }
    return sorted;
}

}  // namespace

MapBox home_box(std::span<const MapPoint> points) {
    if (points.empty()) return {};
    const std::vector<std::uint16_t> xs = sorted_along(points, &MapPoint::x);
    const std::vector<std::uint16_t> ys = sorted_along(points, &MapPoint::y);
    const auto [left, right] = dense_range(xs);
    const auto [top, bottom] = dense_range(ys);
    // What lies this close is taken in again, so that no outskirts are cut for a small gain.
    const int reach = std::max(right - left, bottom - top) / 8;
    return {{*std::ranges::lower_bound(xs, left - reach), *std::ranges::lower_bound(ys, top - reach)},
            {*(std::ranges::upper_bound(xs, right + reach) - 1), *(std::ranges::upper_bound(ys, bottom + reach) - 1)}};
}

std::array<double, 2> MapProjection::locate(Place place) const {
    const double units_per_degree = kMapMetresPerDegree / metres_per_unit;
    const double half_width = extent.x / 2.0 / narrowing / units_per_degree;
    const double east = std::remainder(place.longitude - top_left.longitude - half_width, 360) + half_width;
    return {east * narrowing * units_per_degree, (top_left.latitude - place.latitude) * units_per_degree};
}

MapProjection project_to_map(Coordinates coordinates) {
    if (coordinates.latitude.empty()) return {};

    const double edge = western_edge(coordinates.longitude);
    const auto east_of_edge = [edge](double longitude) {
        const double degrees = longitude - edge;
        return degrees - 360 * std::floor(degrees / 360);
    };
    double west = 360;
    double east = 0;
    for (const float longitude : coordinates.longitude) {
        west = std::min(west, east_of_edge(longitude));
        east = std::max(east, east_of_edge(longitude));
    }
    const auto [lowest, highest] = std::minmax_element(coordinates.latitude.begin(), coordinates.latitude.end());
    const double south = *lowest;
    const double north = *highest;

    const double narrowing = std::cos((north + south) / 2 * std::numbers::pi / 180);
    const double span = std::max({(east - west) * narrowing, north - south, kSmallestSpanInDegrees});
    const double units_per_degree = std::numeric_limits<std::uint16_t>::max() / span;
    const auto point_at = [&](double latitude, double degrees_east) {
        return MapPoint{static_cast<std::uint16_t>((degrees_east - west) * narrowing * units_per_degree),
                        static_cast<std::uint16_t>((north - latitude) * units_per_degree)};
    };

    MapProjection map{
        {}, point_at(south, east), kMapMetresPerDegree / units_per_degree, {north, edge + west}, narrowing};
    map.points.reserve(coordinates.latitude.size());
    for (std::size_t v = 0; v < coordinates.latitude.size(); ++v) {
        map.points.push_back(point_at(coordinates.latitude[v], east_of_edge(coordinates.longitude[v])));
    }
    return map;
}

}  // namespace roadcut
