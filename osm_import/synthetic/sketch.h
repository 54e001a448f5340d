#pragma once

#include <cstdint>
#include <numbers>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "osm_import/common/position.h"
#include "osm_import/common/road_network.h"

namespace roadcut::osm {

/// Tells a synthetic map, which may be replaced, from a real one.
inline constexpr std::string_view kSyntheticMapsWriter = "roadcut";

/// In metres east and north of the map's corner.
struct Spot {
    double x = 0;
    double y = 0;

    /// The map begins in the open Atlantic, where nobody can take it for a real one.
    [[nodiscard]] double longitude() const { return -30 + x / kMetresPerDegree; }
    [[nodiscard]] double latitude() const { return 1 + y / kMetresPerDegree; }

    static constexpr double kMetresPerDegree = kEarthRadius * std::numbers::pi / 180;
};

/// The objects of a map that is being invented. Those of each kind have the ids 1, 2, 3 and so on.
class Sketch {
  public:
    struct Way {
        std::vector<OsmId> nodes;
        /// Such as "highway=primary;maxspeed=50". Only literals, which outlive the sketch.
        std::string_view tags;
    };

    struct BannedLeftTurn {
        OsmId from_way = 0;
        OsmId via_node = 0;
        OsmId to_way = 0;
    };

    explicit Sketch(std::uint64_t seed) : random_(seed) {}

    /// Uniform, and the same with every standard library, which std::uniform_real_distribution is not.
    double between(double least, double most) {
        return least + (most - least) * static_cast<double>(random_() >> 11U) * 0x1p-53;
    }
    bool chance(double probability) { return between(0, 1) < probability; }
    Spot around(Spot centre, double reach) {
        return {centre.x + between(-reach, reach), centre.y + between(-reach, reach)};
    }

    OsmId add_node(Spot spot) {
        nodes_.push_back(spot);
        return static_cast<OsmId>(nodes_.size());
    }

    OsmId add_way(std::vector<OsmId> nodes, std::string_view tags) {
        ways_.push_back({std::move(nodes), tags});
        return static_cast<OsmId>(ways_.size());
    }

    void ban_left_turn(const BannedLeftTurn& turn) { banned_turns_.push_back(turn); }

    [[nodiscard]] Spot spot_of(OsmId node) const { return nodes_[static_cast<std::size_t>(node - 1)]; }

    /// The bytes of a .osm.pbf file.
    [[nodiscard]] std::string to_pbf() const;

  private:
    std::mt19937_64 random_;
    std::vector<Spot> nodes_;
    std::vector<Way> ways_;
    std::vector<BannedLeftTurn> banned_turns_;
};

/// The ends of a town's two main streets.
struct TownGates {
    OsmId west = 0;
    OsmId east = 0;
    OsmId south = 0;
    OsmId north = 0;
};

/// The metres between two parallel streets.
inline constexpr double kBlockLength = 90;

/// Draws a round, warped grid of streets that reaches `radius` blocks from its centre.
TownGates draw_town(Sketch& sketch, Spot centre, int radius);

struct TownArea {
    Spot centre;
    /// In metres.
    double radius = 0;
};

/// A CSV file of trips that crowd into the largest town and those near it, drawn with the sketch's random numbers.
std::string invent_trips(Sketch& sketch, std::vector<TownArea> towns);

}  // namespace roadcut::osm
