#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "pipeline/demand/csv_rows.h"
#include "pipeline/demand/log_options.h"

namespace roadcut {

/// Where one place of each row stands. Columns count from 0.
struct PlaceColumns {
    enum class Kind : std::uint8_t { kLatLon, kPoint, kLonLatPoint, kNode, kOsmNode };

    Kind kind = Kind::kLatLon;
    /// The latitude, or the only column.
    std::size_t first = 0;
    std::size_t longitude = 0;

    [[nodiscard]] bool is_node() const { return kind == Kind::kNode || kind == Kind::kOsmNode; }
};

/// What the columns of a log hold.
struct LogColumns {
    /// All of coordinates, or all of nodes. Empty if the header does not tell, and then there is a `problem`.
    std::vector<PlaceColumns> places;
    std::optional<std::size_t> weight;
    /// The header's. Empty for a log without one.
    std::vector<std::string> names;
    /// Whether the options or words for latitude and longitude chose the places, rather than a looser guess.
    bool is_certain = false;
    std::string problem;

    /// Such as "from_lat/from_lon, to_lat/to_lon, weighted by trips".
    [[nodiscard]] std::string describe() const;
};

/// Takes the columns that the options name, or else guesses. Where a header has both coordinates and node ids,
/// `prefer_nodes` decides.
LogColumns match_columns(CsvFields header, const LogOptions& options, bool prefer_nodes);

}  // namespace roadcut
