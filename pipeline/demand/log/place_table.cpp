#include "pipeline/demand/log/place_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "osm_import/io/errors.h"
#include "osm_import/io/signature.h"
#include "osm_import/io/text.h"
#include "pipeline/demand/log/column_names.h"
#include "pipeline/demand/log/log_columns.h"
#include "pipeline/support/numbers.h"
#include "pipeline/tables/header_names.h"
#include "pipeline/tables/table_top.h"

namespace roadcut {
namespace {

/// A country has some hundred thousand stops, and a few million census blocks.
constexpr std::size_t kMostTablePlaces = 50'000'000;

constexpr std::string_view kHowToNamePlaceColumns =
    "name them with --demand-place-columns ID,LAT,LON or ID,POINT, or with 'place_columns' under 'demand:'";

[[noreturn]] void refuse_place_header(std::string_view problem, const RowFields& names) {
    throw UnusableFile(
        fmt::format("{}. The columns are {}; {}", problem, listed_columns(names), kHowToNamePlaceColumns));
}

/// The columns that a log would take for coordinates.
std::vector<PlaceColumns> coordinates_by_name(const RowFields& names) {
    std::vector<std::string_view> without_nodes(names.begin(), names.end());
    for (std::string_view& name : without_nodes) {
        if (meaning_of_column(name).is_node) name = {};
    }
    LogOptions options;
    options.weight = kNoWeightColumn;
    std::vector<PlaceColumns> places = match_columns(without_nodes, options, false).places;
    // Beside numbers, "Hunters Point" is a value.
    const bool has_data = std::ranges::any_of(names, looks_like_data);
    std::erase_if(places, [&](const PlaceColumns& place) {
        return place.is_node() || (has_data && place.kind == PlaceColumns::Kind::kPoint);
    });
    return places;
}

PlaceColumns point_column(const RowFields& names, std::size_t column) {
    return {PlaceColumns::Kind::kPoint, column, column, meaning_of_column(names[column]).first_axis};
}

/// A single field goes by what it holds, since a zone may have both its outline and its centre.
PlaceColumns guess_coordinates(const RowFields& names, const std::vector<RowFields>& rows) {
    std::vector<PlaceColumns> found = coordinates_by_name(names);
    if (found.empty() || found.front().kind == PlaceColumns::Kind::kPoint) {
        std::vector<PlaceColumns> points;
        for (std::size_t column = 0; column < names.size(); ++column) {
            const auto has_point = [&](const RowFields& row) {
                std::vector<Place> places;
                if (column < row.size() && looks_like_data(row[column])) parse_points(row[column], Axis::kNone, places);
                return places.size() == 1;
            };
            if (std::ranges::any_of(rows, has_point)) points.push_back(point_column(names, column));
        }
        if (!points.empty()) found = points;
    }
    if (found.size() == 1) return found.front();
    refuse_place_header(found.empty() ? "found no coordinates, such as 'lat' and 'lon'" : "a row has several places",
                        names);
}

/// The higher, the more a name is like that of a place's id.
int rank_as_id(const ColumnMeaning& meaning) {
    const std::string& name = meaning.plain_name;
    const auto ends_like = [&](std::initializer_list<std::string_view> ends) {
        return std::ranges::any_of(ends, [&](std::string_view end) { return name.ends_with(end); });
    };
    if (name == "id" || (meaning.is_zone && name.ends_with("id"))) return 5;
    if (contains(name, "name")) return 2;
    const bool is_code = ends_like({"id", "code", "number", "no", "nr", "key"});
    // "area" is more often a size than a zone.
    if (meaning.is_zone && (is_code || !contains(name, "area"))) return 4;
    if (is_code) return 3;
    return name.empty() ? 0 : 1;
}

std::size_t guess_id_column(const RowFields& names, const std::vector<RowFields>& rows, const PlaceColumns& place) {
    std::vector<std::pair<std::tuple<bool, int, bool>, std::size_t>> ranked;
    for (std::size_t column = 0; column < names.size(); ++column) {
        if (column == place.first || column == place.longitude) continue;
        std::set<std::string_view> values;
        for (const RowFields& row : rows) {
            if (column < row.size() && !row[column].empty()) values.insert(row[column]);
        }
        // A station's fare zone is named like an id too, but is shared by many.
        const ColumnMeaning meaning = meaning_of_column(names[column]);
        ranked.push_back({{2 * values.size() >= rows.size(), rank_as_id(meaning), meaning.is_zone}, column});
    }
    std::sort(ranked.rbegin(), ranked.rend());
    if (ranked.empty()) refuse_place_header("found no ids beside the coordinates", names);
    if (ranked.size() > 1 && ranked[0].first == ranked[1].first) {
        refuse_place_header(fmt::format("both {} and {} may be the id", quoted_field(names[ranked[1].second]),
                                        quoted_field(names[ranked[0].second])),
                            names);
    }
    return ranked.front().second;
}

/// Empty where the row says that it has none. Throws UnusableFile for anything else but one place.
std::optional<Place> position_in_row(const CsvRows& rows, const PlaceColumns& columns) {
    const std::string_view first = rows.field(columns.first);
    const std::string_view second = rows.field(columns.longitude);
    if (is_missing_value(first) || is_missing_value(second)) return std::nullopt;
    std::string_view unreadable = first;
    if (columns.kind == PlaceColumns::Kind::kLatLon) {
        const std::optional<double> latitude = parse_degrees(first);
        const std::optional<double> longitude = parse_degrees(second);
        if (latitude && longitude) return Place{*latitude, *longitude};
        if (latitude) unreadable = second;
    } else {
        std::vector<Place> points;
        const PointsRead::Status status = parse_points(first, columns.first_axis, points).status;
        if (status == PointsRead::Status::kEmpty) return std::nullopt;
        if (status == PointsRead::Status::kRead && points.size() == 1) return points.front();
    }
    throw UnusableFile(
        fmt::format("row {}: expected one point in degrees of WGS 84, found {}; for an area, give its centroid",
                    rows.row_number(), quoted_field(unreadable)));
}

PlaceTable read_place_rows(CsvRows& rows, const RowFields& names, std::size_t id_column, const PlaceColumns& columns) {
    PlaceTable table;
    std::vector<std::uint64_t> row_of;
    while (rows.next()) {
        const auto refuse = [&](std::string_view problem) {
            throw UnusableFile(fmt::format("row {}: {}", rows.row_number(), problem));
        };
        if (std::ranges::equal(rows.fields(), names)) continue;
        if (rows.is_wider_than(names.size()))
            refuse("it has more fields than the header; put values that hold the separator in double quotes");
        const std::string_view id = trimmed(rows.field(id_column));
        if (id.empty()) continue;
        if (id.size() > kLongestId || table.ids.size() == kMostTablePlaces) {
            refuse(fmt::format("a table may have {} ids of at most {} bytes; check that this is the right file",
                               format_count(kMostTablePlaces), format_count(kLongestId)));
        }
        const std::optional<Place> position = position_in_row(rows, columns);
        const std::uint32_t number = table.ids.add(id);
        if (number == table.position.size()) {
            table.position.push_back(position);
            row_of.push_back(rows.row_number());
        } else if (table.position[number] != position) {
            refuse(fmt::format("the id {} is also in row {}, with another place; keep one of the two", quoted_field(id),
                               row_of[number]));
        }
    }
    if (std::ranges::none_of(table.position, &std::optional<Place>::has_value))
        refuse_place_header("no row has both an id and a place", names);
    // So that a log's "12" finds the "12.0" of pandas.
    for (std::uint32_t number = 0; number < row_of.size(); ++number) {
        if (table.ids.add(plain_spelling(table.ids[number])) == table.position.size())
            table.position.push_back(table.position[number]);
    }
    return table;
}

}  // namespace

PlaceTable read_place_table(const std::filesystem::path& file, std::span<const std::string> given) {
    return naming_file(file.string(), [&] {
        ByteStream bytes(file);
        refuse_what_is_no_table(bytes.peek(kSignatureBytes), "a table of places");
        TextStream text(bytes);
        LineReader lines(text, kMaxCsvRowBytes);
        TableTop top(lines);
        if (top.empty()) throw UnusableFile("the table of places is empty; it needs a row for each zone or station");
        const bool by_names = !std::ranges::all_of(given, is_column_number);
        const auto is_header = [&](const RowFields& row) {
            return by_names ? has_columns_given_by(given, row) : row.size() > 1 && !coordinates_by_name(row).empty();
        };
        const std::optional<TopRow> named = top.find_header(is_header);
        TopRow header = named ? *named : top.first_row();
        if (!named && !by_names && std::ranges::any_of(header.fields, looks_like_data)) {
            header.next_line = header.line;
            for (std::size_t i = 0; i < header.fields.size(); ++i) header.fields[i] = std::to_string(i + 1);
        }
        const RowFields& names = header.fields;

        std::size_t id = 0;
        PlaceColumns place;
        if (given.empty()) {
            const std::vector<RowFields> sample = top.rows_from(header.next_line, header.separator);
            place = guess_coordinates(names, sample);
            id = guess_id_column(names, sample, place);
        } else {
            const auto column = [&](std::size_t i) { return column_given_by(given[i], names, kHowToNamePlaceColumns); };
            id = column(0);
            place = given.size() == 2 ? point_column(names, column(1))
                                      : PlaceColumns{PlaceColumns::Kind::kLatLon, column(1), column(2)};
        }
        CsvRows rows(std::move(top).lines_from(header.next_line), lines, header.separator);
        PlaceTable table = read_place_rows(rows, names, id, place);
        table.description = fmt::format("column {} of {}", quoted_field(names[id]), file.filename().string());
        return table;
    });
}

}  // namespace roadcut
