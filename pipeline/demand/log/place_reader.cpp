#include "pipeline/demand/log/place_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "osm_import/io/errors.h"
#include "osm_import/io/text.h"

namespace roadcut {
namespace {

/// A batch is snapped in the order of the map, which pays the more the larger it is. This takes 2 MB.
constexpr std::size_t kPlacesPerBatch = 32'768;
/// Matching a header is slow, so a log of nothing but words is not searched for one to its end.
constexpr std::size_t kMostRowsTriedAsHeader = 1000;
/// Doubles hold every whole number up to here.
constexpr double kLargestLoggedId = 0x1p53;

SkipReason why_unread(std::string_view field) {
    return is_missing_value(field) ? SkipReason::kEmpty : SkipReason::kUnreadable;
}

}  // namespace

PlaceReader::PlaceReader(LineReader& lines, const LogOptions& options, bool prefer_nodes)
    : options_(options),
      prefer_nodes_(prefer_nodes),
      layout_(find_log_layout(lines, options, prefer_nodes)),
      rows_(std::move(layout_.first_lines), lines, layout_.separator) {}

std::vector<LoggedPlace> PlaceReader::next_places() {
    std::vector<LoggedPlace> places;
    places.reserve(kPlacesPerBatch + 2 * columns().places.size());
    while (places.size() < kPlacesPerBatch && rows_.next()) {
        const std::size_t begin = places.size();
        for (const PlaceColumns& place : columns().places) add_places(place, places);
        const std::span row = std::span(places).subspan(begin);
        if (row.front().skipped && takes_row_as_header()) {
            places.resize(begin);
            continue;
        }
        ++rows_read_;
        if (has_extra_fields()) {
            for (LoggedPlace& place : row) place.skipped = SkipReason::kExtraFields;
        } else if (columns().weight) {
            weigh(row);
        }
    }
    return places;
}

std::string_view PlaceReader::field(std::size_t column) const {
    return column < rows_.fields().size() ? rows_.fields()[column] : std::string_view();
}

void PlaceReader::add_places(const PlaceColumns& columns, std::vector<LoggedPlace>& places) {
    LoggedPlace place;
    place.row = rows_.row_number();
    const std::string_view first = field(columns.first);
    if (columns.kind == PlaceColumns::Kind::kLatLon) {
        const auto latitude = parse_degrees(first);
        const auto longitude = parse_degrees(field(columns.longitude));
        place.position = {latitude.value_or(0), longitude.value_or(0)};
        if (!latitude || !longitude) place.skipped = why_unread(latitude ? field(columns.longitude) : first);
    } else if (columns.is_node()) {
        // An id has no fraction, so a mark before three digits groups thousands.
        const auto id = parse_amount(first, '\0');
        place.is_osm_id = columns.kind == PlaceColumns::Kind::kOsmNode;
        if (id && *id == std::floor(*id) && std::abs(*id) <= kLargestLoggedId) {
            place.id = static_cast<std::int64_t>(*id);
        } else {
            place.skipped = why_unread(first);
        }
    } else {
        points_.clear();
        const PointsRead read = parse_points(first, columns.first_axis, points_);
        if (read.status == PointsRead::Status::kNoDegrees) {
            throw UnusableFile(
                fmt::format("row {}: the geometry has SRID {}, which is not known to be in degrees; convert it to WGS "
                            "84, as with ST_Transform(geom, 4326)",
                            place.row, read.srid));
        }
        if (read.status == PointsRead::Status::kRead) {
            for (const Place point : points_) {
                place.position = point;
                places.push_back(place);
            }
            return;
        }
        place.skipped = read.status == PointsRead::Status::kEmpty ? SkipReason::kEmpty : SkipReason::kUnreadable;
    }
    places.push_back(place);
}

/// The row's coordinates show its locale. Without any, a semicolon is the only sign of decimal commas, and no proof.
char PlaceReader::decimal_mark(std::string_view weight) const {
    for (const PlaceColumns& place : columns().places) {
        if (place.is_node()) break;
        if (contains(field(place.first), ".")) {
            // To a spreadsheet a pair or a geometry is text, which keeps its points in every locale.
            if (place.kind == PlaceColumns::Kind::kPoint) break;
            return '.';
        }
        if (contains(field(place.first), ",")) return ',';
    }
    if (layout_.separator != ';') return '.';
    throw UnusableFile(fmt::format(
        "row {}: the '{}' in the weight may be a decimal mark or group thousands; write the weights without groups, "
        "and with more or fewer than three decimals",
        rows_.row_number(), weight[weight.size() - 4]));
}

void PlaceReader::weigh(std::span<LoggedPlace> places) const {
    const std::string_view text = field(columns().weight.value_or(0));
    for (LoggedPlace& place : places) {
        if (place.skipped) continue;
        place.weight = parse_amount(text, needs_decimal_mark(text) ? decimal_mark(text) : '.').value_or(-1);
        if (place.weight == 0) place.skipped = SkipReason::kZeroWeight;
        if (place.weight < 0 || place.weight > kMaxLogWeight) place.skipped = SkipReason::kBadWeight;
    }
}

bool PlaceReader::has_extra_fields() const {
    const std::size_t width = columns().names.size();
    return width > 0 && rows_.fields().size() > width &&
           std::ranges::any_of(rows_.fields().subspan(width), [](std::string_view extra) { return !extra.empty(); });
}

/// Files that were joined have a header each, and not always the same.
bool PlaceReader::takes_row_as_header() {
    CsvFields fields = rows_.fields();
    if (columns().names.empty() || rows_that_were_no_header_ == kMostRowsTriedAsHeader) return false;
    if (!fields.empty() && is_comment_mark(fields.front()) && !is_comment_mark(columns().names.front()))
        fields = fields.subspan(1);
    if (std::ranges::equal(fields, columns().names)) return true;
    if (std::ranges::any_of(fields, looks_like_data)) return false;
    LogColumns next = match_columns(fields, options_, prefer_nodes_);
    if (next.places.empty() || next.is_certain != columns().is_certain || next.is_rather_a_row_of(columns()) ||
        next.places.front().is_node() != columns().places.front().is_node()) {
        ++rows_that_were_no_header_;
        return false;
    }
    layout_.columns = std::move(next);
    return true;
}

}  // namespace roadcut
