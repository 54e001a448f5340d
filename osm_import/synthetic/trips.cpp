#include <algorithm>
#include <cmath>

#include "osm_import/synthetic/sketch.h"
#include "osm_import/synthetic/synthetic_map.h"

namespace roadcut::osm {
namespace {

constexpr int kInventedTrips = 5000;

/// Whole millionths of a degree, since std::to_string(double) follows the locale.
std::string degrees_text(double degrees) {
    constexpr long kMillion = 1'000'000;
    const long millionths = std::lround(std::abs(degrees) * kMillion);
    return (degrees < 0 ? "-" : "") + std::to_string(millionths / kMillion) + "." +
           std::to_string(kMillion + millionths % kMillion).substr(1);
}

}  // namespace

std::string invent_trips(Sketch& sketch, std::vector<TownArea> towns) {
    const Spot capital = std::ranges::max_element(towns, {}, &TownArea::radius)->centre;
    std::ranges::stable_sort(towns, {}, [&](const TownArea& town) {
        return std::hypot(town.centre.x - capital.x, town.centre.y - capital.y);
    });
    const auto place = [&] {
        // The k-th town's share falls with k squared.
        const auto rank =
            static_cast<std::size_t>(1 / sketch.between(1 / static_cast<double>(towns.size() + 1), 1)) - 1;
        const TownArea& town = towns[std::min(rank, towns.size() - 1)];
        const Spot spot = sketch.around(town.centre, town.radius * sketch.between(0.2, 0.8));
        return degrees_text(spot.latitude()) + "," + degrees_text(spot.longitude());
    };
    std::string text = std::string(kSyntheticTripsTitle) + "\nfrom_lat,from_lon,to_lat,to_lon\n";
    for (int trip = 0; trip < kInventedTrips; ++trip) {
        text += place() + ",";
        text += place() + "\n";
    }
    return text;
}

}  // namespace roadcut::osm
