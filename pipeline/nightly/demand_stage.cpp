#include "pipeline/nightly/demand_stage.h"

#include <fmt/core.h>

#include "pipeline/support/errors.h"

namespace roadcut {

std::optional<DemandSettings> demand_settings_of(const RegionConfig& region) {
    if (!region.demand) return std::nullopt;
    const std::filesystem::path& file = region.demand->log.file;
    if (!std::filesystem::exists(file)) {
        throw RunError(fmt::format(
            "{}: there is no such trip log; correct 'demand', whose path starts at the configuration's folder",
            file.string()));
    }
    return DemandSettings{checksum_of_file(file).sha256, region.demand->options, region.demand_share};
}

NodeDemand read_staged_demand(const Target& target, const StagedGraph& staged, Terminal& terminal) {
    const TripLog& log = target.region.demand.value().log;
    NodeDemand demand = read_node_demand(log, {staged.folder, staged.input});
    const std::string label = fmt::format("{}: {}", target.label(), log.file.filename().string());
    log_reading(demand.reading, label, terminal);
    if (demand.reading.has_graph_ids) {
        terminal.warning(label +
                         ": its node ids are taken as those of this new graph, but they shift whenever the map "
                         "changes; log coordinates, or ids from 'osm_node_id' in a column 'osm_node'");
    }
    return demand;
}

std::optional<ReportDemand> demand_for_report(const Manifest& manifest, const std::optional<Manifest>& previous,
                                              const StagedGraph& staged) {
    if (!manifest.demand) return std::nullopt;
    const DemandRecord& record = *manifest.demand;
    return ReportDemand{
        .description = fmt::format("{} at a share of {}: {}", record.name,
                                   manifest.recipe.settings.order.demand.value().share, record.account.summary()),
        .trips = record.trips,
        .previous_trips = previous && previous->demand ? std::optional(previous->demand->trips) : std::nullopt,
        .weight = staged.demand.weight,
        .places = staged.demand.places};
}

}  // namespace roadcut
