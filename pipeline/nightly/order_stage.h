#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <vector>

#include "pipeline/demand/node_demand.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/nightly/plan.h"
#include "pipeline/report/report.h"

namespace roadcut {

/// A new build's folder with its graph, as it was read back from there.
struct StagedGraph {
    std::filesystem::path folder;
    UndirectedInput input;
    /// That of the published build, until the order has been made. Empty unless its order may be built on.
    Graph published_graph;
    /// Empty without a trip log.
    NodeDemand demand;
};

/// Reads the staged graph and, beside it, the published one if that is of use.
void read_graphs(const BuildPlan& plan, StagedGraph& staged);

struct OrderWithOrigin {
    Order order;
    OrderOrigin origin;
};

/// Keeps the published order if the graph has the same edges, repairs it if the region starts warm, and otherwise
/// orders from nothing.
OrderWithOrigin order_staged_graph(const Target& target, const BuildPlan& plan, const StagedGraph& staged,
                                   const RunControl& control);

/// The order of the turn-expanded graph: the published one, if all that it follows from is the same.
Order order_staged_turns(const Target& target, const BuildPlan& plan, const StagedGraph& staged,
                         const RunControl& control);

inline constexpr std::string_view kTurnOrderName = "cch_exp_perm";

/// For each old node, the new one of the same OSM id, or kNoNode. Both lists ascend. The nodes of a barrier, which
/// share an id, are paired in sequence.
std::vector<NodeId> match_osm_ids(std::span<const std::int64_t> old_ids, std::span<const std::int64_t> new_ids);

/// Reads the region's log for its checksum. Empty without a log; throws a RunError if it is not there.
std::optional<DemandSettings> demand_settings_of(const RegionConfig& region);

/// Finds the places of the region's log on the staged graph, and says how that went. Nothing of it is written.
NodeDemand read_staged_demand(const Target& target, const StagedGraph& staged, Terminal& terminal);

/// Empty without a log.
std::optional<ReportDemand> demand_for_report(const Manifest& manifest, const std::optional<Manifest>& previous,
                                              const StagedGraph& staged);

}  // namespace roadcut
