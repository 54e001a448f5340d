#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "osm_import/common/road_network.h"
#include "pipeline/config/build_config.h"
#include "pipeline/config/probes.h"
#include "pipeline/publish/manifest.h"
#include "pipeline/publish/verdicts.h"
#include "pipeline/route/route.h"

// Each function gives one verdict for each of its gates that is on and has something to judge.
namespace roadcut {

inline constexpr std::string_view kNodesGate = "nodes";
inline constexpr std::string_view kArcsGate = "arcs";
inline constexpr std::string_view kLargestComponentGate = "largest_component";
inline constexpr std::string_view kSearchSpaceGate = "search_space";
inline constexpr std::string_view kTripSearchSpaceGate = "trip_search_space";
inline constexpr std::string_view kProbeGate = "probe";
inline constexpr std::string_view kOlderMapGate = "older_map";
inline constexpr std::string_view kBaselineGate = "baseline";
inline constexpr std::string_view kMapAgeGate = "map_age";
inline constexpr std::string_view kHoldGate = "hold";

/// Whether the gate judges the night, whatever its build holds: the map's age, and the hold of a rollback.
bool judges_the_night(const GateVerdict& verdict);

GateVerdicts judge_graph(const Manifest& published, const Manifest& next, const GateLimits& limits);

GateVerdicts judge_order(const Manifest& published, const Manifest& next, const GateLimits& limits);

/// For a gate that has no whole build to compare `what` with.
GateVerdict verdict_without_baseline(std::string_view what);

GateVerdict verdict_of_hold(const std::string& held_since);

/// `held_since` is that of the RollbackRecord. A map that cannot tell its age is not taken for young.
GateVerdicts judge_night(const std::optional<std::string>& map_timestamp, const std::optional<std::string>& held_since,
                         const GateLimits& limits);

/// For a night that has no other graph than the published one. Probes are known only as far as its manifest has them.
GateVerdicts judge_unchanged(const Manifest& published, const GateLimits& limits);

std::vector<Probe> probes_for(const std::string& profile, const GateLimits& limits);

using ProbeResult = std::variant<Route, NoRoute>;

/// One result for each probe.
std::vector<ProbeResult> route_probes(const std::vector<Probe>& probes, const osm::RoadNetwork& network);

/// One verdict for each probe. `published` is empty if there is no graph to compare with; then each probe only has to
/// have a route. One that had none in the published build cannot have lost it, and is only warned of.
GateVerdicts judge_probes(const std::vector<Probe>& probes, const std::vector<ProbeResult>& published,
                          const std::vector<ProbeResult>& next, double usual_change_percent);

}  // namespace roadcut
