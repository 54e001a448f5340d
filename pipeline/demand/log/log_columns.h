#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/demand/log/log_options.h"
#include "pipeline/demand/log/log_values.h"
#include "pipeline/tables/csv_rows.h"
#include "pipeline/tables/id_index.h"
#include "pipeline/tables/table_top.h"

namespace roadcut {

/// The remedy for a log that has no coordinates of its own.
inline constexpr std::string_view kZonesNeedPlaces = "zones or stations need their places, which --demand-places gives";

inline constexpr std::string_view kLogIsEmpty = "the log is empty; it needs a header and a row for each trip";

/// Where one place of each row stands. Columns count from 0.
struct PlaceColumns {
    enum class Kind : std::uint8_t { kLatLon, kPoint, kNode, kOsmNode, kZone };

    Kind kind = Kind::kLatLon;
    /// The latitude, or the only column.
    std::size_t first = 0;
    std::size_t longitude = 0;
    /// Of a kPoint, if its name says so.
    Axis first_axis = Axis::kNone;

    [[nodiscard]] bool is_node() const { return kind == Kind::kNode || kind == Kind::kOsmNode; }
    [[nodiscard]] bool is_id() const { return is_node() || kind == Kind::kZone; }
};

/// What the columns of a log hold.
struct LogColumns {
    /// All of coordinates, of nodes or of zones. Empty if the header does not tell.
    std::vector<PlaceColumns> places;
    std::optional<std::size_t> weight;
    /// Whether its name alone is too little, so that it must also hold numbers.
    bool weight_is_doubtful = false;
    /// The header's. Empty for a log without one. They are never printed, since a trip may pass for a header.
    std::vector<std::string> names;
    /// Those of the `names` that cannot be a trip's values, and nothing in place of the others.
    std::vector<std::string> printable_names;
    /// Whether so many names are the usual ones that the row is a header beyond doubt.
    bool is_evident_header = false;
    /// Whether a name is like that of a zone or a station. If there are `places`, only theirs count.
    bool names_zones = false;
    /// Whether the options or words for latitude and longitude chose the places, rather than a looser guess.
    bool is_certain = false;
    /// Empty if it is only that no name is known.
    std::string problem;
    /// Each is worth a warning, unless empty.
    std::string doubt;
    std::string doubt_about_header;

    /// A row may have an address, such as "Hunters Point", that ends like a column's name. That is no new header.
    [[nodiscard]] bool is_rather_a_row_of(const LogColumns& header) const {
        return header.is_evident_header && !is_evident_header && !is_certain && names.size() == header.names.size();
    }

    /// Such as "'from_lat'", or else "column 3".
    [[nodiscard]] std::string quoted(std::size_t column) const;

    /// A further sentence for a message, if the row is a header beyond doubt.
    [[nodiscard]] std::string listing() const;

    /// Such as "from_lat/from_lon, to_lat/to_lon, weighted by trips".
    [[nodiscard]] std::string describe() const;
};

/// Takes the columns that the options name, or else guesses. Where a header has both coordinates and node ids,
/// `prefer_nodes` decides.
LogColumns match_columns(CsvFields header, const LogOptions& options, bool prefer_nodes);

/// How a log's table is laid out.
struct LogLayout {
    char separator = ',';
    LogColumns columns;
    /// The lines below the header that were read to find it.
    std::deque<NumberedLine> first_lines;
};

/// Finds the header below any title, and the separator with it. Throws UnusableFile if the places cannot be
/// told. The message has only LogColumns::printable_names, since all other text may be personal data.
LogLayout find_log_layout(TableTop top, const LogOptions& options, bool prefer_nodes);

/// What a log's ids stand for, to judge by the names of its columns.
enum class IdKind : std::uint8_t { kUnknown, kNodes, kZones };

IdKind kind_of_logged_ids(const TableTop& top, const LogOptions& options);

/// As find_log_layout(), for a log whose places are among these ids. It gives them as nodes. `ids_name` is for
/// messages.
LogLayout find_id_layout(TableTop top, const LogOptions& options, const IdIndex& ids, std::string_view ids_name);

}  // namespace roadcut
