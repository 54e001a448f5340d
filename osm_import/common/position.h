#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <compare>
#include <cstdint>
#include <numbers>
#include <vector>

namespace roadcut {

/// In degrees.
struct Place {
    double latitude = 0;
    double longitude = 0;

    bool operator==(const Place&) const = default;
};

}  // namespace roadcut

namespace roadcut::osm {

/// A place on OSM's grid of 10^-7 degrees.
struct Position {
    static constexpr double kUnitsPerDegree = 1e7;

    std::int32_t x = 0;
    std::int32_t y = 0;

    [[nodiscard]] double longitude() const { return x / kUnitsPerDegree; }
    [[nodiscard]] double latitude() const { return y / kUnitsPerDegree; }

    auto operator<=>(const Position&) const = default;
};

/// In metres. RoutingKit uses the same radius.
inline constexpr double kEarthRadius = 6'371'000.785;

/// Measures great circles by the haversine formula, which stays exact for very short ones. An import measures every
/// step of every road, so power series stand in for the library's functions where they are as exact.
class LineLength {
  public:
    explicit LineLength(Position start)
        : latitude_(start.latitude()), longitude_(start.longitude()), cosine_(cosine_of(latitude_)) {}

    void add(Position next) {
        const double latitude = next.latitude();
        const double longitude = next.longitude();
        const double cosine = cosine_of(latitude);
        const double north = sine((latitude - latitude_) * kRadiansPerDegree / 2);
        const double east = sine((longitude - longitude_) * kRadiansPerDegree / 2);
        metres_ += 2 * kEarthRadius * arcsine(std::sqrt(std::min(1.0, north * north + cosine_ * cosine * east * east)));
        latitude_ = latitude;
        longitude_ = longitude;
        cosine_ = cosine;
    }

    [[nodiscard]] double metres() const { return metres_; }

  private:
    static constexpr double kRadiansPerDegree = std::numbers::pi / 180;
    /// Half of a step of 13 km. Below it, three terms leave an error of 10^-19 of the result.
    static constexpr double kSmallAngle = 1e-3;

    static double sine(double x) {
        return std::abs(x) < kSmallAngle ? x + x * (x * x * (x * x * (1.0 / 120) - 1.0 / 6)) : std::sin(x);
    }
    static double arcsine(double x) {
        return x < kSmallAngle ? x + x * (x * x * (x * x * (3.0 / 40) + 1.0 / 6)) : std::asin(x);
    }

    /// Within 10^-15, from pole to pole.
    static double cosine_of(double latitude) {
        static constexpr auto kTerms = [] {
            std::array<double, 12> terms{1};
            for (unsigned i = 1; i < terms.size(); ++i) terms[i] = -terms[i - 1] / (2 * i * (2 * i - 1));
            return terms;
        }();
        // Three terms at a time, since one long chain of products would keep the processor waiting.
        const double square = latitude * kRadiansPerDegree * (latitude * kRadiansPerDegree);
        const double sixth = square * square * square;
        const auto three = [&](std::size_t i) { return kTerms[i] + square * (kTerms[i + 1] + square * kTerms[i + 2]); };
        return std::max(0.0, three(0) + sixth * (three(3) + sixth * (three(6) + sixth * three(9))));
    }

    double latitude_;
    double longitude_;
    double cosine_;
    double metres_ = 0;
};

/// In metres.
inline double distance_between(Position a, Position b) {
    LineLength length(a);
    length.add(b);
    return length.metres();
}

/// A closed line. The last point is joined to the first, and may repeat it.
using Ring = std::vector<Place>;

/// The area within an outline, less its holes.
struct Polygon {
    Ring outline;
    std::vector<Ring> holes;
    /// Whether all that is cut out of the next polygon is cut out of this one too.
    bool shares_holes_of_next = false;
};

/// The union of some polygons, their borders included. Edges are straight in longitude and latitude.
struct ClipRegion {
    std::vector<Polygon> polygons;
};

}  // namespace roadcut::osm
