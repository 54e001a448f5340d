#pragma once

#include <optional>
#include <vector>

#include "pipeline/nightly/order_stage.h"
#include "pipeline/report/report.h"

namespace roadcut {

/// Reads the region's log for its checksum. Empty without a log; throws a RunError if it is not there.
std::optional<DemandSettings> demand_settings_of(const RegionConfig& region);

/// Finds the places of the region's log on the staged graph, and says how that went. Nothing of it is written.
NodeDemand read_staged_demand(const Target& target, const StagedGraph& staged, Terminal& terminal);

/// Empty without a log.
std::optional<ReportDemand> demand_for_report(const Manifest& manifest, const std::optional<Manifest>& previous,
                                              const StagedGraph& staged);

}  // namespace roadcut
