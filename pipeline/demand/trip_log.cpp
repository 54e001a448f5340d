#include "pipeline/demand/trip_log.h"

#include <fmt/core.h>
#include <tbb/parallel_pipeline.h>

#include <algorithm>

#include "osm_import/io/errors.h"
#include "osm_import/io/signature.h"
#include "osm_import/io/text.h"
#include "osm_import/io/text_stream.h"
#include "osm_import/map_files.h"
#include "pipeline/support/process.h"

namespace roadcut {
namespace {

using PlaceBatch = std::vector<LoggedPlace>;

/// One thread reads, and that keeps only a few others busy with snapping.
constexpr std::size_t kBatchesUnderWay = 4;
/// Real logs lose a few percent of their places. Beyond this share, the cause is worth a warning.
constexpr double kSuspiciousSkippedShare = 0.25;

void refuse_what_is_no_log(std::string_view start) {
    const auto refuse = [](std::string_view kind) {
        throw UnusableFile(fmt::format("this is {}, and a trip log is a CSV file; export the trips as CSV", kind));
    };
    const Content content = content_of(start);
    const bool is_workbook = content == Content::kZip && (contains(start, "[Content_Types].xml") ||
                                                          contains(start, "xl/") || contains(start, "opendocument"));
    if (is_workbook || start.starts_with("\xd0\xcf\x11\xe0")) refuse("a spreadsheet's own file");
    if (start.starts_with("PAR1")) refuse("a Parquet file");
    if (const std::string_view why = why_unreadable(content); !why.empty()) throw UnusableFile(std::string(why));
    // A header such as "n1" looks like OPL.
    if (const auto format = osm::map_format_of(start); osm::is_extract(format) && format != osm::MapFormat::kOpl)
        refuse("an OSM extract");
    if (content == Content::kXml) refuse("XML");
    const std::string_view text = trimmed(start);
    if (text.starts_with('{') || (text.starts_with('[') && trimmed(text.substr(1)).starts_with('{'))) refuse("JSON");
}

LogReading read_places(const TripLog& log, const LogGraph& graph,
                       const std::function<void(std::span<const LoggedPlace>)>& take) {
    ByteStream bytes(log.file);
    refuse_what_is_no_log(bytes.peek(kSignatureBytes));
    TextStream text(bytes);
    LineReader lines(text, kMaxCsvRowBytes);
    PlaceReader reader(lines, log.options, graph.input.latitude.empty());
    PlaceSnapper snapper(graph, reader.columns(), log.options);
    LogReading reading;
    reading.columns = reader.columns().describe();
    reading.has_graph_ids = reader.columns().places.front().kind == PlaceColumns::Kind::kNode;
    LogAccount& account = reading.account;

    const auto read = [&](tbb::flow_control& control) {
        PlaceBatch batch = reader.next_places();
        if (batch.empty()) control.stop();
        return batch;
    };
    const auto snap = [&](PlaceBatch batch) {
        snapper.snap(batch);
        return batch;
    };
    const auto hand_over = [&](PlaceBatch batch) {
        for (const LoggedPlace& place : batch) {
            if (!place.skipped) continue;
            SkippedPlaces& skipped = account.skipped_for(*place.skipped);
            if (skipped.count++ == 0) skipped.first_row = place.row;
            snapper.study(place);
        }
        std::erase_if(batch, [](const LoggedPlace& place) { return place.skipped.has_value(); });
        account.places_used += batch.size();
        take(batch);
    };
    tbb::parallel_pipeline(kBatchesUnderWay,
                           tbb::make_filter<void, PlaceBatch>(tbb::filter_mode::serial_in_order, read) &
                               tbb::make_filter<PlaceBatch, PlaceBatch>(tbb::filter_mode::parallel, snap) &
                               tbb::make_filter<PlaceBatch, void>(tbb::filter_mode::serial_in_order, hand_over));

    account.rows = reader.rows_read();
    if (account.rows == 0) throw UnusableFile("no place is usable, since the log has a header but no rows");
    const std::string cause = snapper.likely_cause(account.main_reason());
    if (account.places_used == 0) {
        throw UnusableFile(
            fmt::format("no place is usable: {} (columns {}: {})", cause, reading.columns, account.summary()));
    }
    const auto skipped = static_cast<double>(account.places_skipped());
    const double skipped_share = skipped / (skipped + static_cast<double>(account.places_used));
    reading.warning = snapper.doubt_about_numbering();
    if (reader.columns().names_zones && reader.columns().places.front().is_node()) {
        reading.warning = fmt::format(
            "the ids are taken for nodes of the graph, but their columns' names suggest "
            "otherwise; {}",
            kZonesNeedPlaces);
    }
    if (skipped_share > kSuspiciousSkippedShare && reading.warning.empty()) {
        reading.warning = fmt::format("{:.0f}% of the places were skipped: {}", 100 * skipped_share, cause);
    }
    return reading;
}

}  // namespace

LogReading read_trip_log(const TripLog& log, const LogGraph& graph,
                         const std::function<void(std::span<const LoggedPlace>)>& take) {
    return naming_file(log.file.string(), [&] { return read_places(log, graph, take); });
}

}  // namespace roadcut
