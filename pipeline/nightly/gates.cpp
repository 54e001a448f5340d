#include "pipeline/nightly/gates.h"

#include <fmt/core.h>

#include <cassert>
#include <cmath>

#include "pipeline/support/numbers.h"

namespace roadcut {

std::vector<std::string> objections_to_graph(const Manifest& published, const Manifest& next,
                                             const GateLimits& limits) {
    std::vector<std::string> objections;
    if (!limits.enabled) return objections;
    const auto check_shrinking = [&](std::string_view what, std::string_view unit, std::uint64_t before,
                                     std::uint64_t after) {
        if (after >= before) return;
        const double percent = 100 * static_cast<double>(before - after) / static_cast<double>(before);
        if (percent <= limits.max_shrink_percent) return;
        objections.push_back(fmt::format("{} shrank from {} to {} {} ({:.1f}%, limit {}%)", what, format_count(before),
                                         format_count(after), unit, percent, limits.max_shrink_percent));
    };
    // Only the plain graphs compare, whether or not their junctions are split.
    const GraphCounts& old = published.counts;
    const GraphCounts& now = next.counts;
    check_shrinking("the graph", "nodes", old.nodes - old.added_nodes, now.nodes - now.added_nodes);
    check_shrinking("the graph", "arcs", old.arcs - old.added_arcs, now.arcs - now.added_arcs);
    check_shrinking("the largest component", "nodes", old.largest_component, now.largest_component);

    // A published timestamp of unknown kind is at most the stated one, so a stated one below it is older for sure.
    const bool is_comparable =
        next.map_timestamp_kind == published.map_timestamp_kind ||
        (next.map_timestamp_kind == TimestampKind::kStated && published.map_timestamp_kind == TimestampKind::kUnknown);
    if (!limits.allow_older_map && is_comparable && published.map_timestamp && next.map_timestamp &&
        *next.map_timestamp < *published.map_timestamp) {
        objections.push_back(fmt::format("the map of {} is older than the published one of {}", *next.map_timestamp,
                                         *published.map_timestamp));
    }
    return objections;
}

std::vector<std::string> objections_to_order(const Manifest& published, const Manifest& next,
                                             const GateLimits& limits) {
    std::vector<std::string> objections;
    // Orders for different demands are meant to differ, so their figures tell nothing about the map.
    if (!limits.enabled || published.recipe.settings.order.demand != next.recipe.settings.order.demand)
        return objections;
    const auto check_growth = [&](std::string_view what, double before, double after) {
        if (100 * (after - before) <= limits.max_search_growth_percent * before) return;
        objections.push_back(fmt::format("{} grew from {:.1f} to {:.1f} nodes ({:.1f}%, limit {}%)", what, before,
                                         after, 100 * (after - before) / before, limits.max_search_growth_percent));
    };
    check_growth("the average search space", published.quality.search_nodes_avg, next.quality.search_nodes_avg);
    if (published.demand && next.demand) {
        check_growth("the search space of trips", published.demand->trips.nodes_avg, next.demand->trips.nodes_avg);
    }
    return objections;
}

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
