#include "pipeline/demand/trip_log.h"

#include <fmt/core.h>
#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <optional>

#include "osm_import/io/errors.h"
#include "osm_import/io/signature.h"
#include "osm_import/io/text_stream.h"
#include "pipeline/support/process.h"
#include "pipeline/tables/table_top.h"

namespace roadcut {
namespace {

using PlaceBatch = std::vector<LoggedPlace>;

/// One thread reads, and that keeps only a few others busy with snapping.
constexpr std::size_t kBatchesUnderWay = 4;
/// Real logs lose a few percent of their places. Beyond this share, the cause is worth a warning.
constexpr double kSuspiciousSkippedShare = 0.25;

LogReading read_places(const TripLog& log, const LogGraph& graph, const PlaceTable* zones,
                       const std::function<void(std::span<const LoggedPlace>)>& take) {
    const std::optional<TableNodes>& table = graph.input.table;
    if (table && (zones != nullptr || !log.options.columns.empty() || !log.options.points.empty())) {
        throw UnusableFile(fmt::format(
            "no place is usable, since the table of edges {} has no coordinates; log the ids of its nodes, and name "
            "their columns with --demand-nodes",
            graph.path.string()));
    }
    ByteStream bytes(log.file);
    refuse_what_is_no_table(bytes.peek(kSignatureBytes), "a trip log");
    TextStream text(bytes);
    LineReader lines(text, kMaxCsvRowBytes);
    PlaceReader reader(lines, log.options, {graph.input.latitude.empty(), table ? &table->ids : nullptr, zones});
    PlaceSnapper snapper(graph, reader.columns(), log.options);
    LogReading reading;
    reading.columns = reader.columns().describe();
    reading.has_graph_ids = reader.columns().places.front().kind == PlaceColumns::Kind::kNode;
    const std::string doubt_about_columns = reader.columns().doubt;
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
    reading.unknown_ids = reader.unknown_ids(account.places_used > account.places_skipped());
    if (account.places_used == 0) {
        throw UnusableFile(fmt::format("no place is usable: {} (columns {}: {}){}", cause, reading.columns,
                                       account.summary(),
                                       reading.unknown_ids.empty() ? "" : "; " + reading.unknown_ids));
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
    if (reading.warning.empty()) reading.warning = doubt_about_columns;
    return reading;
}

}  // namespace

LogReading read_trip_log(const TripLog& log, const LogGraph& graph,
                         const std::function<void(std::span<const LoggedPlace>)>& take) {
    std::optional<PlaceTable> zones;
    if (!log.places.empty()) zones = read_place_table(log.places, log.options.place_columns);
    return naming_file(log.file.string(), [&] { return read_places(log, graph, zones ? &*zones : nullptr, take); });
}

}  // namespace roadcut
