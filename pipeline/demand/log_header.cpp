#include "pipeline/demand/log_header.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "osm_import/input/input_error.h"
#include "osm_import/support/text.h"
#include "pipeline/demand/column_names.h"
#include "pipeline/demand/log_values.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

/// Commas and spaces come last, since they also stand within values.
constexpr std::array<char, 5> kLogSeparators{';', '\t', '|', ',', ' '};
/// Lines at the top are split in many ways, so only this much text is searched.
constexpr std::size_t kMaxBytesAboveLogData = osm::kMebibyte;
constexpr std::size_t kMostLinesOfHeader = 20;
constexpr std::size_t kMostListedColumns = 60;

constexpr std::string_view kHowToNameColumns =
    "name them with --demand-columns LAT,LON, --demand-points, --demand-nodes or --demand-weight, or in a "
    "configuration with these words under 'demand:'";

using RowFields = std::vector<std::string>;

RowFields fields_of_line(std::string_view text, char separator) {
    // A wide table has more words than it may have columns.
    if (separator == ' ') text = text.substr(0, kMaxCsvColumns);
    CsvSplitter splitter(separator);
    const CsvFields fields = splitter.split(text);
    return {fields.begin(), fields.end()};
}

bool has_data(const RowFields& fields) { return std::ranges::any_of(fields, looks_like_data); }

/// Whether it may be a date, a time, an address, a telephone number or an email address.
bool may_be_personal(const std::string& field) {
    // These are named like "@lat" and "Lat (WGS 84)".
    const bool names_axis = meaning_of_column(field).axis != Axis::kNone;
    if (field.find('@', names_axis ? 1 : 0) != std::string::npos) return true;
    const std::size_t start = field.find_first_not_of(" +(#'");
    for (std::size_t i = 0; i < field.size(); ++i) {
        if (field[i] < '0' || field[i] > '9') continue;
        if (i == start || osm::contains(names_axis ? "/:" : "/:-. ", {&field[i - 1], 1})) return true;
    }
    return false;
}

/// A trip without coordinates passes for a header, and must not be quoted as one.
bool may_be_trip(const LogColumns& header) {
    const RowFields& names = header.names;
    if (!header.places.empty()) {
        return !header.is_certain && std::ranges::any_of(header.places, [&](const PlaceColumns& place) {
            return place.kind == PlaceColumns::Kind::kPoint && may_be_personal(names[place.first]);
        });
    }
    // One word, such as "cancelled", may stand for both coordinates.
    const auto is_filler = [](const std::string& one, const std::string& next) {
        return one == next && meaning_of_column(one).axis == Axis::kNone;
    };
    return std::ranges::any_of(names, may_be_personal) || std::ranges::adjacent_find(names, is_filler) != names.end();
}

bool has_readable_place(const RowFields& fields, const LogColumns& columns) {
    std::vector<LatLon> points;
    return std::ranges::any_of(columns.places, [&](const PlaceColumns& place) {
        if (std::max(place.first, place.longitude) >= fields.size()) return false;
        const std::string& first = fields[place.first];
        if (place.is_node()) return parse_amount(first, '\0').has_value();
        if (place.kind != PlaceColumns::Kind::kLatLon) return parse_points(first, false, points);
        return parse_degrees(first) && parse_degrees(fields[place.longitude]);
    });
}

class HeaderSearch {
  public:
    HeaderSearch(osm::LineReader& lines, const LogOptions& options, bool prefer_nodes)
        : options_(options), prefer_nodes_(prefer_nodes) {
        for (std::size_t bytes = 0; top_.size() < kMaxLinesAboveLogData && bytes < kMaxBytesAboveLogData;) {
            const auto line = lines.next();
            if (!line) break;
            bytes += line->size();
            if (line->find_first_not_of(" \t;,|") != std::string_view::npos)
                top_.push_back({lines.line_number(), std::string(*line)});
        }
    }

    LogLayout find() && {
        if (top_.empty()) throw osm::UnusableFile("the log is empty; it needs a header and a row for each trip");
        std::optional<Candidate> found = by_numbers();
        if (!found) found = by_names();
        top_.erase(top_.begin(), top_.begin() + static_cast<std::ptrdiff_t>(found->data_begin));
        return {found->separator, std::move(found->columns), std::move(top_)};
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
        const LogColumns columns = match({});
        if (columns.places.empty()) return std::nullopt;
        for (std::size_t line = 0; line < top_.size(); ++line) {
            for (const char separator : kLogSeparators) {
                if (!has_readable_place(fields_of_line(top_[line].text, separator), columns)) continue;
                while (line > 0 && has_data(fields_of_line(top_[line - 1].text, separator))) --line;
                return Candidate{separator, columns, line};
            }
        }
        throw osm::UnusableFile(
            fmt::format("no row at the top has a place in the columns {}; count them from 1", columns.describe()));
    }

    /// The row that begins on a line, and the line after it. A spreadsheet's wrapped titles span several.
    [[nodiscard]] std::pair<RowFields, std::size_t> row_at(std::size_t line, char separator) const {
        CsvSplitter splitter(separator);
        try {
            for (std::size_t last = line; last < std::min(top_.size(), line + kMostLinesOfHeader); ++last) {
                if (splitter.add_line(top_[last].text))
                    return {{splitter.fields().begin(), splitter.fields().end()}, last + 1};
            }
        } catch (const osm::UnusableFile&) {
            // A title may have a quote that is never closed.
        }
        return {fields_of_line(top_[line].text, separator), line + 1};
    }

    /// Drops the "#" that numpy and gnuplot put before a header, unless the rows from `below` on have a column for it.
    [[nodiscard]] RowFields without_comment_mark(RowFields header, std::size_t below, char separator) const {
        if (header.size() < 2 || !is_comment_mark(header.front())) return header;
        while (below < top_.size() && top_[below].text.starts_with(header.front())) ++below;
        if (below < top_.size() && fields_of_line(top_[below].text, separator).size() < header.size())
            header.erase(header.begin());
        return header;
    }

    [[nodiscard]] std::optional<Candidate> header_at(std::size_t line) const {
        std::optional<Candidate> best;
        for (const char separator : kLogSeparators) {
            const auto [fields, end] = row_at(line, separator);
            Candidate next{separator, match(without_comment_mark(fields, end, separator)), end};
            // An unclear header is not to be read in a looser way, as one column.
            if (next.columns.places.empty() && !(next.columns.is_certain && separator != ' ' && fields.size() > 1))
                continue;
            if (!next.columns.is_certain && has_data(fields)) continue;
            if (!best || next.rank() > best->rank()) best = std::move(next);
        }
        return best && !best->columns.places.empty() ? best : std::nullopt;
    }

    /// A title may use the words of a header, so the one that counts is the last above the first place.
    [[nodiscard]] Candidate by_names() const {
        std::optional<Candidate> best;
        for (std::size_t line = 0; line < top_.size(); ++line) {
            const RowFields as_data = best ? row_at(line, best->separator).first : RowFields();
            if (best && has_readable_place(as_data, best->columns)) return *best;
            std::optional<Candidate> next = header_at(line);
            if (!next || (best && as_data.size() == best->columns.names.size() && next->rank() < best->rank()))
                continue;
            best = std::move(next);
            line = best->data_begin - 1;
        }
        if (best && best->separator != ' ' && (best->columns.is_certain || best->data_begin == top_.size()))
            return *best;
        if (const std::optional<Candidate> evident = evident_header(); evident && !may_be_trip(evident->columns)) {
            if (evident->columns.places.empty()) refuse_header(*evident);
            return *evident;
        }
        throw osm::UnusableFile(
            "found no header above a table of places; a log is a CSV file with columns such as 'lat' and 'lon'. Add a "
            "header, or give the columns by number, as in --demand-columns 1,2");
    }

    /// A row of nothing but words, with a table of that width right below it that has numbers.
    [[nodiscard]] std::optional<Candidate> evident_header() const {
        std::optional<Candidate> best;
        for (const char separator : kLogSeparators) {
            if (best && best->columns.names.size() > 1 && separator == ' ') break;
            for (std::size_t line = 0; line + 1 < top_.size(); ++line) {
                const RowFields names =
                    without_comment_mark(fields_of_line(top_[line].text, separator), line + 1, separator);
                const RowFields below = fields_of_line(top_[line + 1].text, separator);
                // Under the wrong separator, any row would pass for a header of one column.
                const bool is_split = (names.size() > 1 && separator != ' ') ||
                                      top_[line].text.find_first_of(";\t|,") == std::string::npos;
                if (!is_split || !is_header_of(names, below)) continue;
                // Where a row of this width had numbers already, this one is a row without any.
                const bool is_in_table = std::any_of(
                    top_.begin(), top_.begin() + static_cast<std::ptrdiff_t>(line), [&](const NumberedLine& above) {
                        const RowFields fields = fields_of_line(above.text, separator);
                        return fields.size() == names.size() && std::ranges::count_if(fields, looks_like_data) > 1;
                    });
                if (is_in_table) break;
                if (!best || names.size() > best->columns.names.size()) best = {separator, match(names), line + 1};
            }
        }
        return best;
    }

    static bool is_header_of(const RowFields& names, const RowFields& below) {
        if (names.size() != below.size() || has_data(names) || !has_data(below)) return false;
        for (std::size_t i = 0; i < names.size(); ++i) {
            // Only the first column, a table's index, goes without a name.
            const bool is_index = i == 0 && names[i].empty() && parse_whole_number(below[i]).has_value();
            if (looks_like_data(below[i]) && is_missing_value(names[i]) && !is_index) return false;
        }
        return true;
    }

    [[noreturn]] static void refuse_header(const Candidate& header) {
        const auto& names = header.columns.names;
        const std::span listed(names.data(), std::min(names.size(), kMostListedColumns));
        throw osm::UnusableFile(fmt::format("{}. The columns are '{}'{}; {}", header.columns.problem,
                                            fmt::join(listed, "', '"), listed.size() < names.size() ? " and more" : "",
                                            kHowToNameColumns));
    }

    const LogOptions& options_;
    bool prefer_nodes_;
    std::deque<NumberedLine> top_;
};

}  // namespace

LogLayout find_log_layout(osm::LineReader& lines, const LogOptions& options, bool prefer_nodes) {
    return HeaderSearch(lines, options, prefer_nodes).find();
}

}  // namespace roadcut
