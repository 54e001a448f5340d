#include "pipeline/report/map_demand.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <map>

namespace roadcut {
namespace {

/// At most 256 by 256 squares, which the eye still tells apart and which add at most 0.8 MB to the page.
constexpr double kSmallestDemandSquareUnits = 256;
constexpr double kDemandLevelRatio = 3;

struct SquareSums {
    double weight = 0;
    std::uint64_t places = 0;
    std::uint64_t nodes = 0;
};

}  // namespace

MapDemand map_demand(const MapProjection& map, std::span<const float> weight, std::span<const std::uint32_t> places) {
    assert(weight.size() == map.points.size() && places.size() == map.points.size());
    MapDemand demand;
    demand.side = static_cast<unsigned>(
        std::max(kSmallestDemandSquareUnits, std::ceil(kSmallestDemandSquareMetres / map.metres_per_unit)));
    std::map<std::pair<unsigned, unsigned>, SquareSums> squares;
    for (std::size_t v = 0; v < places.size(); ++v) {
        if (places[v] == 0) continue;
        SquareSums& sums = squares[{map.points[v].x / demand.side, map.points[v].y / demand.side}];
        sums.weight += weight[v];
        sums.places += places[v];
        ++sums.nodes;
    }
    std::erase_if(squares, [](const auto& square) {
        return square.second.places < kFewestPlacesInSquare || square.second.nodes < kFewestNodesInSquare;
    });

    double busiest = 0;
    for (const auto& [square, sums] : squares) busiest = std::max(busiest, sums.weight);
    for (const auto& [square, sums] : squares) {
        const double levels_below = std::log(busiest / sums.weight) / std::log(kDemandLevelRatio);
        demand.squares.push_back(
            {square.first, square.second,
             kDemandLevels - static_cast<unsigned>(std::min<double>(levels_below, kDemandLevels - 1))});
    }
    return demand;
}

}  // namespace roadcut
