#include "pipeline/formats/traffic_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "osm_import/io/text.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

constexpr auto kSpeedTitles = std::to_array<std::string_view>({"speed", "km", "kph"});
constexpr auto kPenaltyTitles = std::to_array<std::string_view>({"penalty", "duration", "second"});

/// The columns go by their position, so a header passes only if its title for the value's column confirms that.
bool is_traffic_header(CsvFields fields, std::size_t value_column, std::span<const std::string_view> value_titles) {
    if (fields.size() <= value_column || parse_number(fields.front())) return false;
    const std::string title = lower_case(fields[value_column]);
    return !contains(title, "mph") &&
           std::ranges::any_of(value_titles, [&](std::string_view word) { return contains(title, word); });
}

/// What programs write for a missing value, and OSRM reads as one.
bool is_no_finite_value(std::string_view text) {
    if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
    return is_one_of(lower_case(text), {"nan", "inf", "infinity"});
}

}  // namespace

std::optional<SpeedRow> TrafficFile::next_speed() {
    constexpr std::size_t kSpeed = 2;
    constexpr std::size_t kRate = 3;
    if (!next_row(kSpeed, kSpeedTitles)) return std::nullopt;
    SpeedRow row{node_id(0), node_id(1)};
    const std::optional<double> speed = parse_number(field(kSpeed));
    if (!speed || *speed < 0) refuse_field(kSpeed, "a speed of 0 or more, in km/h");
    row.kilometres_per_hour = *speed;
    if (fields_.size() <= kRate) return row;

    if (const std::optional<double> rate = parse_number(field(kRate))) {
        row.metres_per_weight = *rate;
        row.weight = SpeedRow::Weight::kByRate;
    } else if (field(kRate).empty() || is_no_finite_value(field(kRate))) {
        row.weight = SpeedRow::Weight::kUnchanged;
    } else {
        refuse_field(kRate, "a rate or nothing, since a comment comes only after that");
    }
    return row;
}

std::optional<TurnPenaltyRow> TrafficFile::next_turn_penalty() {
    constexpr std::size_t kSeconds = 3;
    constexpr std::size_t kWeight = 4;
    if (!next_row(kSeconds, kPenaltyTitles)) return std::nullopt;
    TurnPenaltyRow row{node_id(0), node_id(1), node_id(2), 0, parse_number(field(kWeight))};
    const std::optional<double> seconds = parse_number(field(kSeconds));
    if (!seconds) refuse_field(kSeconds, "a penalty in seconds");
    row.seconds = *seconds;
    // A comment may stand in the weight's place, but a mistyped number is none.
    if (!row.weight && field(kWeight).find_first_of("0123456789") == 0) refuse_field(kWeight, "a weight");
    return row;
}

bool TrafficFile::next_row(std::size_t value_column, std::span<const std::string_view> value_titles) {
    return naming_file(scanner_.name(), [&] {
        while (const std::optional<std::string_view> line = scanner_.lines().next()) {
            ++line_number_;
            if (trimmed(*line).empty()) continue;
            const bool is_first = !splitter_;
            if (is_first) {
                const std::size_t separator = trimmed(*line).find_first_of(",;\t|");
                splitter_.emplace(separator == std::string_view::npos ? ',' : trimmed(*line)[separator]);
            }
            // A row never spans lines: a quote that a comment leaves open must not swallow the rows below.
            fields_ = splitter_->add_line(*line) ? splitter_->fields() : splitter_->split(*line);
            if (std::ranges::all_of(fields_, &std::string_view::empty)) continue;
            if (!is_first || !is_traffic_header(fields_, value_column, value_titles)) return true;
        }
        return false;
    });
}

std::string_view TrafficFile::field(std::size_t column) const {
    return column < fields_.size() ? fields_[column] : std::string_view();
}

std::uint64_t TrafficFile::node_id(std::size_t column) const {
    const std::optional<std::uint64_t> id = parse_whole_number(field(column));
    if (!id) refuse_field(column, "an OSM node id");
    return *id;
}

void TrafficFile::refuse_field(std::size_t column, std::string_view expected) const {
    constexpr std::size_t kLongestQuotedField = 40;
    const std::string_view found = field(column).substr(0, kLongestQuotedField);
    fail(fmt::format("in column {}, expected {}, found {}; mend or remove the row", column + 1, expected,
                     found.empty() ? "nothing" : fmt::format("'{}'", found)));
}

}  // namespace roadcut
