#pragma once

#include <string>
#include <variant>
#include <vector>

#include "osm_import/common/road_network.h"
#include "pipeline/config/build_config.h"
#include "pipeline/config/probes.h"
#include "pipeline/publish/manifest.h"
#include "pipeline/route/route.h"

namespace roadcut {

/// Each objection gives both figures. These need only the import, so a bad map costs no ordering.
std::vector<std::string> objections_to_graph(const Manifest& published, const Manifest& next, const GateLimits& limits);

std::vector<std::string> objections_to_order(const Manifest& published, const Manifest& next, const GateLimits& limits);

using ProbeResult = std::variant<Route, NoRoute>;

/// One result for each probe.
std::vector<ProbeResult> route_probes(const std::vector<Probe>& probes, const osm::RoadNetwork& network);

struct ProbeVerdict {
    std::vector<std::string> objections;
    /// For each objection, the position of its probe.
    std::vector<std::size_t> failed;
    /// About probes that had no route in the published build either, and so cannot have lost it.
    std::vector<std::string> warnings;
};

/// `published` is empty if there is no graph to compare with; then each probe only has to have a route.
ProbeVerdict judge_probes(const std::vector<Probe>& probes, const std::vector<ProbeResult>& published,
                          const std::vector<ProbeResult>& next, double usual_change_percent);

}  // namespace roadcut
