#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

#include "pipeline/osrm/extraction.h"

namespace roadcut::osrm {

/// Measures a segment as OSRM does: on a plane that touches the WGS 84 ellipsoid in the middle of the segment's band of
/// latitude. The sequence of the operations matters, since an update must give OSRM's values to the bit.
class CheapRuler {
  public:
    CheapRuler() : bands_(kBandCount) {
        constexpr double kRadiansPerDegree = std::numbers::pi / 180;
        constexpr double kMetresPerDegree = kRadiansPerDegree * 6378.137 * 1000;
        constexpr double kFlattening = 1 / 298.257223563;
        constexpr double kEccentricitySquared = kFlattening * (2 - kFlattening);
        for (std::size_t band = 0; band < bands_.size(); ++band) {
            const double latitude = kBandWidth * (static_cast<double>(band) + 0.5) / kUnitsPerDegree;
            const double cosine = std::cos(latitude * kRadiansPerDegree);
            const double stretch_squared = 1 / (1 - kEccentricitySquared * (1 - cosine * cosine));
            const double metres = kMetresPerDegree * std::sqrt(stretch_squared);
            bands_[band] = {metres * cosine, metres * stretch_squared * (1 - kEccentricitySquared)};
        }
    }

    [[nodiscard]] double metres(Coordinate a, Coordinate b) const {
        const std::int64_t middle = (std::int64_t{a.latitude} + b.latitude) / 2;
        const std::int64_t band = std::min<std::int64_t>((std::abs(middle) - 1) / kBandWidth, kBandCount - 1);
        const MetresPerDegree& scale = bands_[static_cast<std::size_t>(band)];
        const double east = std::remainder(degrees(a.longitude) - degrees(b.longitude), 360) * scale.east;
        const double north = (degrees(a.latitude) - degrees(b.latitude)) * scale.north;
        return std::sqrt(east * east + north * north);
    }

  private:
    struct MetresPerDegree {
        double east;
        double north;
    };

    static constexpr double kUnitsPerDegree = 1e6;
    static constexpr int kBandWidth = 50'000;
    static constexpr int kBandCount = 1800;

    static double degrees(std::int32_t units) { return units / kUnitsPerDegree; }

    std::vector<MetresPerDegree> bands_;
};

}  // namespace roadcut::osrm
