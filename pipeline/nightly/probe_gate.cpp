#include "pipeline/nightly/probe_gate.h"

#include <fmt/core.h>

#include <cassert>
#include <cmath>

namespace roadcut {

std::vector<ProbeResult> route_probes(const std::vector<Probe>& probes, const osm::RoadNetwork& network) {
    std::vector<ProbeResult> results;
    results.reserve(probes.size());
    for (const Probe& probe : probes) results.push_back(find_route(network, probe.from, probe.to));
    return results;
}

ProbeVerdict judge_probes(const std::vector<Probe>& probes, const std::vector<ProbeResult>& published,
                          const std::vector<ProbeResult>& next, double usual_change_percent) {
    assert(next.size() == probes.size() && (published.empty() || published.size() == probes.size()));
    ProbeVerdict verdict;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        const Probe& probe = probes[i];
        const Route* before = published.empty() ? nullptr : std::get_if<Route>(&published[i]);
        if (const auto* no_route = std::get_if<NoRoute>(&next[i])) {
            const bool is_known = !published.empty() && before == nullptr;
            (is_known ? verdict.warnings : verdict.objections)
                .push_back(fmt::format("the probe '{}' {}has no route: {}", probe.name, is_known ? "still " : "",
                                       no_route->explanation));
        } else if (before != nullptr) {
            const double seconds = std::get<Route>(next[i]).seconds;
            const double limit = probe.max_change_percent.value_or(usual_change_percent);
            if (100 * std::abs(seconds - before->seconds) <= limit * before->seconds) continue;
            verdict.objections.push_back(
                fmt::format("the probe '{}' went from {:.1f} to {:.1f} s ({:+.1f}%, limit {}%)", probe.name,
                            before->seconds, seconds, 100 * (seconds / before->seconds - 1), limit));
        }
        verdict.failed.resize(verdict.objections.size(), i);
    }
    return verdict;
}

}  // namespace roadcut
