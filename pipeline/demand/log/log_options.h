#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace roadcut {

enum class NodeNumbering : std::uint8_t {
    kAuto,  ///< OSM's ids if the column's name says so, and else as in the graph's own file.
    kFromZero,
    kFromOne,
    kOsm,
};

/// How to read a trip log where guessing will not do. A column is given by its name, or by its position from 1.
struct LogOptions {
    /// Latitude, longitude, latitude, longitude, ...
    std::vector<std::string> columns;
    /// Columns that hold both coordinates.
    std::vector<std::string> points;
    /// Columns of ids: those of the table of places if there is one, and else the graph's.
    std::vector<std::string> nodes;
    /// Of the table of places: the id, and then a latitude and a longitude or a point.
    std::vector<std::string> place_columns;
    NodeNumbering ids = NodeNumbering::kAuto;
    /// Empty to guess, or kNoWeightColumn.
    std::string weight;
    /// In metres. A place with no node so near is not on this map.
    double reach = 1000;

    [[nodiscard]] bool names_places() const { return !columns.empty() || !points.empty() || !nodes.empty(); }
};

inline constexpr std::string_view kNoWeightColumn = "none";

/// A CSV file of places where trips begin or end.
struct TripLog {
    std::filesystem::path file;
    LogOptions options;
    /// A table with the coordinates of the log's zones or stations, or empty.
    std::filesystem::path places{};

    /// Throws std::invalid_argument if the options do not go with having such a table, or with having none.
    void check_options() const;
};

/// One of the LogOptions as people write it: `KEY:` under a region's `demand:`, or the option --demand-KEY with
/// hyphens.
struct LogOptionKey {
    std::string_view name;
    std::string_view value_name;
    std::string_view help;
    std::string_view shown_default;
    /// Lists have commas, and add to what is there. Throws std::invalid_argument for a bad value.
    void (*apply)(LogOptions& options, std::string_view value);
};

std::span<const LogOptionKey> log_option_keys();

/// From 0 to below 1. Throws std::invalid_argument.
double parse_demand_share(std::string_view text);

}  // namespace roadcut
