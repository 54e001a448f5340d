#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <span>
#include <vector>

#include "pipeline/osrm/penalties.h"
#include "pipeline/osrm/segments.h"

// Speeds and turn penalties become the values that osrm-contract's first update of an extraction gives, to the bit.
// Of several rows for one segment or turn, the last file's wins, and within a file the first.
namespace roadcut::osrm {

inline constexpr double kTenthsPerSecond = 10;

/// OSRM has room for the names of 255 sources, and the profile is one.
inline constexpr std::size_t kMostSpeedFiles = 254;

/// What became of the rows of one file. Those that are neither used nor unmatched lost against another row.
struct RowCounts {
    std::filesystem::path file;
    std::uint64_t rows = 0;
    std::uint64_t used = 0;
    std::uint64_t unmatched = 0;
    /// Used rows that make their segment quicker by SpeedUpdate::suspect_factor or more.
    std::uint64_t suspect = 0;
    /// The OSM ids in the first of them.
    std::array<std::uint64_t, 2> first_suspect{};
};

struct SpeedUpdate {
    std::span<const std::filesystem::path> files;
    std::span<const Coordinate> coordinates;
    const PackedArray& osm_ids;
    double weight_multiplier;
    /// 0 suspects nothing.
    double suspect_factor;
};

/// The segments must have no traffic yet. Holds only a batch of rows at a time, and matches them on all threads.
std::vector<RowCounts> apply_speeds(const SpeedUpdate& update, Segments& segments);

struct PenaltyUpdate {
    std::span<const std::filesystem::path> files;
    std::span<const TurnPoints> turn_points;
    const PackedArray& osm_ids;
    double weight_multiplier;
};

/// Marks the turns that get a new penalty.
std::vector<RowCounts> apply_penalties(const PenaltyUpdate& update, Penalties& penalties,
                                       std::vector<bool>& is_updated);

struct TurnCost {
    static constexpr std::int32_t kClosed = std::numeric_limits<std::int32_t>::max();

    std::int32_t weight;
    std::int32_t duration;
};

/// The costs of all turns after an update. Raises a negative penalty that would leave its turn too cheap. Throws a
/// RunError for a road that costs more than an edge of the hierarchy can.
std::vector<TurnCost> updated_turn_costs(const FileSet& files, const Turns& turns, const Nodes& nodes,
                                         std::span<const RoadSum> roads, Penalties& penalties);

}  // namespace roadcut::osrm
