#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

// The names in a table's header. Columns count from 0.

namespace roadcut {

using NameWords = std::vector<std::string>;

/// "pickupLat2 (WGS84)" has the words pickup, lat, 2, wgs and 84. The end of a very long name is left out.
NameWords words_of_name(std::string_view name);
inline constexpr std::size_t kLongestColumnName = 200;

/// Its words run together, by which names are compared.
std::string plain_column_name(std::string_view name);

/// Whether a column is given by its position from 1 rather than by its name.
bool is_column_number(std::string_view given);

/// Whether a list has a 0 beside other numbers. They are then meant as names, or count from 0, and not as positions.
bool counts_from_zero(std::span<const std::string> given);

/// Whether a row is "0,1,2" and so on, as pandas heads columns without names. Its index comes first, with no name at
/// all.
bool is_numbered_header(std::span<const std::string> row);
/// The same with an index, which leaves no doubt that the row is a header.
inline bool is_numbered_header_with_index(std::span<const std::string> row) {
    return is_numbered_header(row) && row.front().empty();
}

/// The columns that a person may mean: that of this number, those spelt just so, or else those of this plain name.
std::vector<std::size_t> columns_given_by(std::string_view given, std::span<const std::string> names);

/// Whether each of them means some column, and not all are numbers, which any row would have.
bool has_columns_given_by(std::span<const std::string> given, std::span<const std::string> names);

/// The one column that a person means. Throws UnusableFile, which lists the columns and ends with the remedy.
std::size_t column_given_by(std::string_view given, std::span<const std::string> names, std::string_view remedy);

/// Two columns with the ids of the two ends of an edge or a trip.
struct EndColumns {
    std::size_t from = 0;
    std::size_t to = 0;
    /// Whether these are the usual names for a graph's nodes, unlike "source_osm" or "start_station".
    bool name_nodes = false;
};

/// The names that differ only in a word for the end, and say nothing else but that they are ids.
std::vector<EndColumns> find_end_columns(std::span<const std::string> names);

/// A name or a value for a message: in quotes, of modest length, and with control characters spelt out.
std::string quoted_field(std::string_view text);

/// "'id', 'from', 'to'". Not for trip logs, whose first row may be a trip.
std::string listed_columns(std::span<const std::string> names);
inline constexpr std::size_t kMostListedColumns = 60;

}  // namespace roadcut
