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
constexpr std::string_view kHowToNameZoneColumns =
    "a table of edges has no coordinates, so each zone needs one of its nodes; name the columns with "
    "--demand-place-columns ID,NODE";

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

constexpr int kRankOfZones = 4;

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
    if (meaning.is_zone && (is_code || !contains(name, "area"))) return kRankOfZones;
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

/// The columns that are named as the ids of nodes, or of zones.
std::vector<std::size_t> columns_of_ids(const RowFields& names, IdKind kind) {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < names.size(); ++column) {
        const ColumnMeaning meaning = meaning_of_column(names[column]);
        const bool has_zones = meaning.is_zone && meaning.axis == Axis::kNone && rank_as_id(meaning) >= kRankOfZones;
        if (kind == IdKind::kNodes ? meaning.is_node : has_zones) columns.push_back(column);
    }
    // Tools that convert maps keep OSM's ids beside their own.
    const auto is_osm = [&](std::size_t column) { return meaning_of_column(names[column]).is_osm; };
    if (!std::ranges::all_of(columns, is_osm)) std::erase_if(columns, is_osm);
    return columns;
}

/// Zones and nodes are both numbered from 1, so nothing would show that the one was taken for the other.
std::size_t id_column_for(IdKind logged, std::size_t guessed, const RowFields& names) {
    const ColumnMeaning meaning = meaning_of_column(names[guessed]);
    const bool is_other_kind = logged == IdKind::kZones ? meaning.is_node : logged == IdKind::kNodes && meaning.is_zone;
    const std::vector<std::size_t> columns = columns_of_ids(names, logged);
    if (!is_other_kind || columns.empty()) return guessed;
    if (columns.size() > 1) refuse_place_header("several columns may be the id", names);
    return columns.front();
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

[[noreturn]] void refuse_place_row(const CsvRows& rows, std::string_view problem) {
    throw UnusableFile(fmt::format("row {}: {}", rows.row_number(), problem));
}

/// A table of places, read as far as its header.
class PlaceFile {
  public:
    /// `has_usual_names` tells the header where no column is given by name.
    PlaceFile(const std::filesystem::path& file, std::span<const std::string> given,
              bool (*has_usual_names)(const RowFields&))
        : name_(file.filename().string()), bytes_(file) {
        refuse_what_is_no_table(bytes_.peek(kSignatureBytes), "a table of places");
        const TableTop& top = top_.emplace(lines_.emplace(text_.emplace(bytes_), kMaxCsvRowBytes));
        if (top.empty()) throw UnusableFile("the table of places is empty; it needs a row for each zone or station");
        const bool by_names = !std::ranges::all_of(given, is_column_number);
        const std::optional<TopRow> named = top.find_header(
            [&](const RowFields& row) { return by_names ? has_columns_given_by(given, row) : has_usual_names(row); });
        header_ = named ? *named : top.first_row();
        if (!named && !by_names && std::ranges::any_of(names(), looks_like_data) &&
            !is_numbered_header_with_index(names())) {
            header_.next_line = header_.line;
            for (std::size_t i = 0; i < names().size(); ++i) header_.fields[i] = std::to_string(i + 1);
        }
    }

    [[nodiscard]] const TableTop& top() const { return top_.value(); }
    [[nodiscard]] const RowFields& names() const { return header_.fields; }
    [[nodiscard]] std::vector<RowFields> sample() const {
        return top().rows_from(header_.next_line, header_.separator);
    }

    /// Fills in the ids and the texts of the table, and calls `take(rows, number)` for each row that has an id.
    template <typename Take>
    void read_rows(std::size_t id_column, PlaceTable& table, const Take& take) {
        CsvRows rows(std::move(top_.value()).lines_from(header_.next_line), lines_.value(), header_.separator);
        while (rows.next()) {
            if (std::ranges::equal(rows.fields(), names())) continue;
            if (rows.is_wider_than(names().size()))
                refuse_place_row(
                    rows, "it has more fields than the header; put values that hold the separator in double quotes");
            const std::string_view id = trimmed(rows.field(id_column));
            if (id.empty()) continue;
            if (id.size() > kLongestId || table.ids.size() == kMostTablePlaces) {
                refuse_place_row(
                    rows, fmt::format("a table may have {} ids of at most {} bytes; check that this is the right file",
                                      format_count(kMostTablePlaces), format_count(kLongestId)));
            }
            take(rows, table.ids.add(id));
        }
        table.description = fmt::format("column {} of {}", quoted_field(names()[id_column]), name_);
        for (const std::string& doubt : {header_.doubt, rows.doubt_about_quotes()}) {
            if (!doubt.empty()) table.doubts.push_back(fmt::format("in {}, {}", name_, doubt));
        }
    }

  private:
    std::string name_;
    ByteStream bytes_;
    std::optional<TextStream> text_;
    std::optional<LineReader> lines_;
    std::optional<TableTop> top_;
    TopRow header_;
};

/// So that a log's "12" finds the "12.0" of pandas. There is a value for each id.
template <typename Value>
void add_plain_spellings(IdIndex& ids, std::vector<Value>& values) {
    for (std::uint32_t number = 0, count = ids.size(); number < count; ++number) {
        if (ids.add(plain_spelling(ids[number])) == values.size()) values.push_back(values[number]);
    }
}

std::pair<std::size_t, PlaceColumns> id_and_place_columns(const PlaceFile& file, std::span<const std::string> given,
                                                          IdKind logged) {
    const RowFields& names = file.names();
    if (given.empty()) {
        const std::vector<RowFields> sample = file.sample();
        const PlaceColumns place = guess_coordinates(names, sample);
        return {id_column_for(logged, guess_id_column(names, sample, place), names), place};
    }
    const auto column = [&](std::size_t i) { return column_given_by(given[i], names, kHowToNamePlaceColumns); };
    return {column(0), given.size() == 2 ? point_column(names, column(1))
                                         : PlaceColumns{PlaceColumns::Kind::kLatLon, column(1), column(2)}};
}

std::pair<std::size_t, std::size_t> zone_and_node_columns(const RowFields& names, std::span<const std::string> given) {
    const auto column = [&](std::size_t i) { return column_given_by(given[i], names, kHowToNameZoneColumns); };
    if (given.size() == 2) return {column(0), column(1)};
    const std::vector<std::size_t> zones = columns_of_ids(names, IdKind::kZones);
    const std::vector<std::size_t> nodes = columns_of_ids(names, IdKind::kNodes);
    if (given.empty() && zones.size() == 1 && nodes.size() == 1) return {zones.front(), nodes.front()};
    throw UnusableFile(
        fmt::format("expected one column such as 'zone_id' and one such as 'node_id'. The columns are {}; {}",
                    listed_columns(names), kHowToNameZoneColumns));
}

}  // namespace

PlaceTable read_place_table(const std::filesystem::path& file, std::span<const std::string> given, IdKind logged) {
    return naming_file(file.string(), [&] {
        PlaceFile places(file, given,
                         [](const RowFields& row) { return row.size() > 1 && !coordinates_by_name(row).empty(); });
        const auto columns = places.top().naming_limit([&] { return id_and_place_columns(places, given, logged); });
        PlaceTable table;
        std::vector<std::uint64_t> row_of;
        places.read_rows(columns.first, table, [&](const CsvRows& rows, std::uint32_t number) {
            const std::optional<Place> position = position_in_row(rows, columns.second);
            if (number == table.position.size()) {
                table.position.push_back(position);
                row_of.push_back(rows.row_number());
            } else if (table.position[number] != position) {
                refuse_place_row(rows,
                                 fmt::format("the id {} is also in row {}, with another place; keep one of the two",
                                             quoted_field(table.ids[number]), row_of[number]));
            }
        });
        if (std::ranges::none_of(table.position, &std::optional<Place>::has_value))
            refuse_place_header("no row has both an id and a place", places.names());
        add_plain_spellings(table.ids, table.position);
        return table;
    });
}

PlaceTable read_zones_of_nodes(const std::filesystem::path& file, std::span<const std::string> given,
                               const IdIndex& nodes) {
    return naming_file(file.string(), [&] {
        PlaceFile places(file, given,
                         [](const RowFields& row) { return !columns_of_ids(row, IdKind::kNodes).empty(); });
        const auto columns = places.top().naming_limit([&] { return zone_and_node_columns(places.names(), given); });
        PlaceTable table;
        places.read_rows(columns.first, table, [&](const CsvRows& rows, std::uint32_t number) {
            table.node.resize(table.ids.size(), kNoNode);
            const std::optional<NodeId> node = nodes.find_plainly(rows.field(columns.second));
            // Nodes outside of all zones often share a 0 or an NA, so only a zone that the log names must have one
            // node.
            NodeId& known = table.node[number];
            if (node && known != node) known = known == kNoNode ? *node : PlaceTable::kSeveralNodes;
        });
        if (std::ranges::count(table.node, kNoNode) == std::ssize(table.node))
            throw UnusableFile(
                fmt::format("no row has both a zone and a node of the graph; {}", kHowToNameZoneColumns));
        add_plain_spellings(table.ids, table.node);
        return table;
    });
}

}  // namespace roadcut
