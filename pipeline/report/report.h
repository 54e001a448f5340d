#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cch_order/tree/elimination_tree.h"
#include "cch_order/tree/quality.h"
#include "pipeline/report/map_projection.h"
#include "pipeline/support/json.h"

namespace roadcut {

/// One line about how a build came about, such as {"Preset", "lsflow"} or {"Extract", "malta.osm.pbf"}.
struct BuildFact {
    std::string label;
    std::string value;
};

struct StageTime {
    std::string stage;
    double seconds = 0;
};

/// What a report shows of a trip log. The values by node reach the page only as map_demand() coarsens them.
struct ReportDemand {
    std::string description;
    SearchSpace trips;
    std::optional<SearchSpace> previous_trips;
    std::span<const float> weight;
    std::span<const std::uint32_t> places;
};

/// All that a report shows. Its strings may hold any bytes: they stay text in the page.
struct ReportInput {
    std::string region;
    std::string profile;
    std::vector<BuildFact> facts;
    const Graph& graph;
    Coordinates coordinates;
    const OrderTree& tree;
    OrderQuality quality;
    std::optional<OrderQuality> previous_quality;
    /// As in the manifest.
    const Json& import_account;
    std::vector<StageTime> stage_times;
    std::optional<ReportDemand> demand = std::nullopt;
};

/// The text of report.html: one page that opens offline, and stays under 5 MB on any map.
std::string render_report(const ReportInput& input);

}  // namespace roadcut
