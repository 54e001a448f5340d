#include "osm_import/synthetic/synthetic_map.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "osm_import/io/byte_stream.h"
#include "osm_import/read/osm_file.h"
#include "osm_import/synthetic/sketch.h"

namespace roadcut::osm {
namespace {

constexpr double kNodesPerTown = 200;
/// The side of the square in which a town lies, in metres.
constexpr double kTownSpacing = 3200;
/// In blocks. A town of this radius still keeps clear of the river and the motorways.
constexpr int kLargestTownRadius = 13;
/// One in this many borders between rows of towns has a motorway, and one in this many rows a bridge.
constexpr std::size_t kMotorwayEvery = 5;
constexpr std::size_t kBridgeEvery = 4;

/// Towns on a square lattice. The river runs north between the two middle columns, and motorways run east.
class Country {
  public:
    explicit Country(const SyntheticMap& map)
        : sketch_(map.seed),
          side_(std::max<std::size_t>(
              2, static_cast<std::size_t>(std::lround(std::sqrt(static_cast<double>(map.size) / kNodesPerTown))))) {
        draw_towns(static_cast<double>(map.size));
        draw_river();
        for (std::size_t row = 0; row < side_; ++row) join_row(row);
        for (std::size_t row = 1; row < side_; ++row) {
            if (row % kMotorwayEvery == std::min<std::size_t>(3, side_ / 2)) {
                draw_motorway_below(row);
            } else {
                join_to_row_below(row);
            }
        }
    }

    [[nodiscard]] const Sketch& sketch() const { return sketch_; }
    std::string trips() { return invent_trips(sketch_, areas_); }

  private:
    static double border_before(std::size_t row_or_column) { return kTownSpacing * static_cast<double>(row_or_column); }
    [[nodiscard]] const TownGates& town(std::size_t row, std::size_t column) const {
        return towns_[row * side_ + column];
    }

    /// Many villages and few cities. What one town has too many or too few of is made up by those after it.
    void draw_towns(double nodes_left) {
        for (std::size_t i = 0; i < side_ * side_; ++i) {
            const double share = std::max(0.0, nodes_left) / static_cast<double>(side_ * side_ - i);
            const double nodes = share * (0.2 + 2.4 * std::pow(sketch_.between(0, 1), 2));
            const int radius = std::clamp(static_cast<int>(std::sqrt(nodes / std::numbers::pi)), 2, kLargestTownRadius);
            nodes_left -= std::numbers::pi * radius * (radius + 1);
            const Spot middle{border_before(i % side_) + kTownSpacing / 2, border_before(i / side_) + kTownSpacing / 2};
            areas_.push_back(
                {sketch_.around(middle, kBlockLength * (kLargestTownRadius - radius)), kBlockLength * radius});
            towns_.push_back(draw_town(sketch_, areas_.back().centre, radius));
        }
    }

    void draw_river() {
        constexpr int kBendsPerRow = 16;
        std::vector<OsmId> nodes;
        for (std::size_t row = 0; row < side_; ++row) {
            for (int bend = 0; bend < kBendsPerRow; ++bend) {
                const double y = border_before(row) + kTownSpacing * bend / kBendsPerRow;
                nodes.push_back(sketch_.add_node({border_before(side_ / 2) + 150 * std::sin(y / 600), y}));
            }
            sketch_.add_way(std::exchange(nodes, {nodes.back()}), "waterway=river");
        }
    }

    void draw_winding_road(OsmId from, OsmId to, std::string_view tags) {
        constexpr int kPieces = 10;
        const Spot start = sketch_.spot_of(from);
        const Spot way{sketch_.spot_of(to).x - start.x, sketch_.spot_of(to).y - start.y};
        const double bow = sketch_.between(-0.12, 0.12);
        const double wiggle = sketch_.between(-0.06, 0.06);
        std::vector<OsmId> nodes{from};
        for (int piece = 1; piece < kPieces; ++piece) {
            const double along = static_cast<double>(piece) / kPieces;
            const double aside =
                bow * std::sin(std::numbers::pi * along) + wiggle * std::sin(2 * std::numbers::pi * along);
            nodes.push_back(
                sketch_.add_node({start.x + along * way.x - aside * way.y, start.y + along * way.y + aside * way.x}));
        }
        nodes.push_back(to);
        sketch_.add_way(std::move(nodes), tags);
    }

    void join_row(std::size_t row) {
        for (std::size_t column = 1; column < side_; ++column) {
            const bool over_river = column == side_ / 2;
            if (over_river && row % kBridgeEvery != 1) continue;
            draw_winding_road(town(row, column - 1).east, town(row, column).west,
                              over_river ? "highway=primary;bridge=yes" : "highway=primary");
        }
    }

    void join_to_row_below(std::size_t row) {
        for (std::size_t column = 0; column < side_; ++column) {
            // The roads along the map's edges are certain, so that both banks of the river are connected.
            if (column > 0 && column + 1 < side_ && sketch_.chance(0.25)) continue;
            draw_winding_road(town(row - 1, column).north, town(row, column).south, "highway=tertiary");
        }
    }

    /// Two carriageways, with an interchange wherever a road between two towns passes under them.
    void draw_motorway_below(std::size_t row) {
        constexpr double kHalfWidth = 20;
        constexpr double kRampLength = 250;
        std::vector<OsmId> eastbound;
        std::vector<OsmId> westbound;
        for (std::size_t column = 0; column < side_; ++column) {
            const Spot middle = sketch_.around({border_before(column) + kTownSpacing / 2, border_before(row)}, 100);
            const OsmId south = sketch_.add_node({middle.x, middle.y - 4 * kHalfWidth});
            const OsmId north = sketch_.add_node({middle.x, middle.y + 4 * kHalfWidth});
            draw_winding_road(town(row - 1, column).north, south, "highway=secondary");
            sketch_.add_way({south, north}, "highway=secondary;layer=-1");
            draw_winding_road(north, town(row, column).south, "highway=secondary");
            for (const double side : {-1.0, 1.0}) {
                if (side < 0 ? column == 0 : column + 1 == side_) continue;
                eastbound.push_back(sketch_.add_node({middle.x + side * kRampLength, middle.y - kHalfWidth}));
                westbound.push_back(sketch_.add_node({middle.x + side * kRampLength, middle.y + kHalfWidth}));
                draw_ramp(south, eastbound.back(), side > 0);
                draw_ramp(north, westbound.back(), side < 0);
            }
        }
        std::reverse(westbound.begin(), westbound.end());
        sketch_.add_way(std::move(eastbound), "highway=motorway;maxspeed=120");
        sketch_.add_way(std::move(westbound), "highway=motorway;maxspeed=120");
    }

    void draw_ramp(OsmId road, OsmId motorway, bool onto_motorway) {
        sketch_.add_way(onto_motorway ? std::vector{road, motorway} : std::vector{motorway, road},
                        "highway=motorway_link;oneway=yes");
    }

    Sketch sketch_;
    /// The number of rows, and of columns.
    std::size_t side_;
    std::vector<TownGates> towns_;
    std::vector<TownArea> areas_;
};

}  // namespace

std::string synthetic_pbf(const SyntheticMap& map) { return Country(map).sketch().to_pbf(); }

bool is_synthetic_map(const std::filesystem::path& file) {
    try {
        OsmFile map(file);
        map.read_header();
        return map.notes().writing_program == kSyntheticMapsWriter;
    } catch (const ImportError&) {
        return false;
    }
}

bool is_synthetic_trip_log(const std::filesystem::path& file) {
    try {
        return ByteStream(file).peek(kSyntheticTripsTitle.size()) == kSyntheticTripsTitle;
    } catch (const InputError&) {
        return false;
    }
}

std::string synthetic_trips(const SyntheticMap& map) { return Country(map).trips(); }

}  // namespace roadcut::osm
