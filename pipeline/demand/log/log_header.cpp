#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "osm_import/io/errors.h"
#include "pipeline/demand/log/column_names.h"
#include "pipeline/demand/log/log_columns.h"
#include "pipeline/demand/log/log_values.h"
#include "pipeline/demand/log/wkb.h"
#include "pipeline/tables/header_names.h"
#include "pipeline/tables/table_top.h"

namespace roadcut {
namespace {

constexpr std::string_view kHowToNameColumns =
    "name them with --demand-columns LAT,LON, --demand-points, --demand-nodes or --demand-weight, or in a "
    "configuration with these words under 'demand:'";

bool has_data(const RowFields& fields) { return std::ranges::any_of(fields, looks_like_data); }

bool holds_points(std::string_view field) {
    std::vector<Place> points;
    const PointsRead::Status status = parse_points(field, Axis::kNone, points).status;
    return status == PointsRead::Status::kRead || status == PointsRead::Status::kNoDegrees;
}

/// Whether it has a point or two numbers that could be degrees. Whole numbers are far more likely to be ids.
bool may_hold_coordinates(const RowFields& fields) {
    const auto may_be_degrees = [](const std::string& field) {
        const std::optional<double> degrees = parse_degrees(field);
        return degrees && std::abs(*degrees) <= 360 && *degrees != std::floor(*degrees);
    };
    return std::ranges::count_if(fields, may_be_degrees) > 1 || std::ranges::any_of(fields, holds_points);
}

bool has_readable_place(const RowFields& fields, const LogColumns& columns) {
    return std::ranges::any_of(columns.places, [&](const PlaceColumns& place) {
        if (std::max(place.first, place.longitude) >= fields.size()) return false;
        const std::string& first = fields[place.first];
        if (place.is_node()) return parse_amount(first, '\0').has_value();
        if (place.kind != PlaceColumns::Kind::kLatLon) return holds_points(first);
        return parse_degrees(first) && parse_degrees(fields[place.longitude]);
    });
}

class HeaderSearch {
  public:
    HeaderSearch(TableTop top, const LogOptions& options, bool prefer_nodes)
        : options_(options), prefer_nodes_(prefer_nodes), top_(std::move(top)) {}

    LogLayout find() && {
        if (top_.empty()) throw UnusableFile(std::string(kLogIsEmpty));
        Candidate found = top_.naming_limit([&] {
            std::optional<Candidate> numbered = by_numbers();
            return numbered ? std::move(*numbered) : by_names();
        });
        return {found.separator, std::move(found.columns), std::move(top_).lines_from(found.data_begin)};
    }

  private:
    struct Candidate {
        char separator;
        LogColumns columns;
        std::size_t data_begin;

        [[nodiscard]] auto rank() const {
            return std::tuple(columns.is_certain, separator != ' ', columns.names.size());
        }
    };

    [[nodiscard]] LogColumns match(const RowFields& header) const {
        return match_columns(std::vector<std::string_view>(header.begin(), header.end()), options_, prefer_nodes_);
    }

    /// If the options give every column by number, no header is needed.
    [[nodiscard]] std::optional<Candidate> by_numbers() const {
        LogColumns columns = match({});
        if (columns.places.empty()) return std::nullopt;
        for (std::size_t line = 0; line < top_.size(); ++line) {
            for (const char separator : kTableSeparators) {
                if (!has_readable_place(top_.fields(line, separator), columns)) continue;
                while (line > 0 && has_data(top_.fields(line - 1, separator))) --line;
                if (is_numbered_header_with_index(top_.fields(line, separator))) ++line;
                for (std::size_t above = 0; above < line; ++above)
                    take_order_of_axes(top_.fields(above, separator), columns);
                return Candidate{separator, columns, line};
            }
        }
        throw UnusableFile(
            fmt::format("no row at the top has a place in the columns {}; count them from 1", columns.describe()));
    }

    /// A name such as "latlng" counts even where its column is given by number.
    static void take_order_of_axes(const RowFields& header, LogColumns& columns) {
        for (PlaceColumns& place : columns.places) {
            const Axis axis =
                place.first < header.size() ? meaning_of_column(header[place.first]).first_axis : Axis::kNone;
            if (axis != Axis::kNone) place.first_axis = axis;
        }
    }

    [[nodiscard]] std::optional<Candidate> header_at(std::size_t line) const {
        std::optional<Candidate> best;
        for (const char separator : kTableSeparators) {
            const TopRow row = top_.row_at(line, separator);
            const RowFields& fields = row.fields;
            Candidate next{separator, match(top_.without_comment_mark(fields, row.next_line, separator)),
                           row.next_line};
            // An unclear header is not to be read in a looser way, as one column. But "id;Place (Lat, Lon)" is clear.
            const bool is_unclear_table = next.columns.is_certain && separator != ' ' && fields.size() > 1 &&
                                          !(best && best->columns.names.size() > 1);
            if (next.columns.places.empty() && !is_unclear_table) continue;
            if (!next.columns.is_certain && has_data(fields)) continue;
            if (const TopRow wider = top_.with_row_names(row); wider.has_row_names) {
                next.columns = match(wider.fields);
                next.columns.doubt_about_header = wider.doubt;
            }
            if (!best || next.rank() > best->rank()) best = std::move(next);
        }
        return best && !best->columns.places.empty() ? best : std::nullopt;
    }

    /// A title may use the words of a header, so the one that counts is the last above the first place.
    [[nodiscard]] Candidate by_names() const {
        std::optional<Candidate> best;
        for (std::size_t line = 0; line < top_.size(); ++line) {
            const RowFields as_data = best ? top_.row_at(line, best->separator).fields : RowFields();
            if (best && has_readable_place(as_data, best->columns)) return *best;
            std::optional<Candidate> next = header_at(line);
            if (!next || (best && as_data.size() == best->columns.names.size() && next->rank() < best->rank()))
                continue;
            if (best && next->columns.is_rather_a_row_of(best->columns)) continue;
            best = std::move(next);
            line = best->data_begin - 1;
        }
        const bool has_no_rows = best && best->columns.is_evident_header && best->data_begin == top_.size();
        if (best && best->separator != ' ' && (best->columns.is_certain || has_no_rows)) return *best;
        // The places may begin further down, or else the reading will tell what is wrong with them.
        std::optional<Candidate> likely = likely_header();
        if (likely && likely->columns.places.empty() && likely->columns.problem.empty()) take_wkb_columns(*likely);
        if (likely && !likely->columns.places.empty()) return *likely;
        throw UnusableFile(why_no_places(likely));
    }

    /// A row of nothing but words that is fuller than all above it, with a table of its width right below.
    [[nodiscard]] std::optional<Candidate> likely_header() const {
        std::optional<Candidate> best;
        for (const char separator : kTableSeparators) {
            if (best && best->columns.names.size() > 1 && separator == ' ') break;
            std::ptrdiff_t fullest = 0;
            for (std::size_t line = 0; line + 1 < top_.size(); ++line) {
                const RowFields names = top_.without_comment_mark(top_.fields(line, separator), line + 1, separator);
                const RowFields below = top_.fields(line + 1, separator);
                // Under the wrong separator, any row would pass for a header of one column.
                const bool is_split = (names.size() > 1 && separator != ' ') ||
                                      top_.text(line).find_first_of(";\t|,") == std::string::npos;
                const std::ptrdiff_t filled = std::ssize(names) - std::ranges::count(names, "");
                if (!is_split || names.size() != below.size() || filled <= fullest) continue;
                fullest = filled;
                // Where two rows pass for a header, their words are values, as with places called "A" and "B".
                if (has_data(names) || match(below).is_evident_header) continue;
                if (!best || best->separator == separator || names.size() > best->columns.names.size())
                    best = {separator, match(names), line + 1};
            }
        }
        return best;
    }

    /// WKB can be nothing but a geometry, whatever its column is called.
    void take_wkb_columns(Candidate& header) const {
        const RowFields& names = header.columns.names;
        std::set<std::size_t> columns;
        for (std::size_t line = header.data_begin; line < top_.size(); ++line) {
            const RowFields fields = top_.fields(line, header.separator);
            for (std::size_t i = 0; i < std::min(fields.size(), names.size()); ++i) {
                if (parse_hex_wkb(fields[i])) columns.insert(i);
            }
        }
        LogOptions options = options_;
        for (const std::size_t column : columns) options.points.push_back(std::to_string(column + 1));
        header.columns =
            match_columns(std::vector<std::string_view>(names.begin(), names.end()), options, prefer_nodes_);
    }

    [[nodiscard]] bool any_row(char separator, bool (*test)(const RowFields&)) const {
        for (std::size_t line = 0; line < top_.size(); ++line) {
            if (test(top_.fields(line, separator))) return true;
        }
        return false;
    }

    [[nodiscard]] std::string why_no_places(const std::optional<Candidate>& header) const {
        if (header) {
            const LogColumns& columns = header->columns;
            const std::string list = columns.listing();
            if (!columns.problem.empty()) return fmt::format("{}{}; {}", columns.problem, list, kHowToNameColumns);
            if (columns.names_zones) {
                return fmt::format(
                    "no column holds coordinates, to judge by the names{}; {}. If some do hold "
                    "coordinates, name them with --demand-columns LAT,LON or --demand-points",
                    list, kZonesNeedPlaces);
            }
            if (!any_row(header->separator, may_hold_coordinates)) {
                return fmt::format(
                    "no column holds coordinates{}; addresses need geocoding into columns such as 'lat' "
                    "and 'lon', in degrees, and {}{}",
                    list, kZonesNeedPlaces,
                    any_row(header->separator, has_data) ? ". Only ids of the graph's own nodes are for --demand-nodes"
                                                         : "");
            }
            if (columns.is_evident_header)
                return fmt::format("no column holds coordinates, to judge by the names{}; {}", list, kHowToNameColumns);
        }
        return "found no header that names columns of places, such as 'lat' and 'lon'. Add or correct the header, or "
               "name the columns, as in --demand-columns north,east or, by number, --demand-columns 1,2";
    }

    const LogOptions& options_;
    bool prefer_nodes_;
    TableTop top_;
};

}  // namespace

LogLayout find_log_layout(TableTop top, const LogOptions& options, bool prefer_nodes) {
    return HeaderSearch(std::move(top), options, prefer_nodes).find();
}

}  // namespace roadcut
