#include "pipeline/nightly/gates.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <iterator>

#include "osm_import/io/text.h"
#include "osm_import/map_files.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

/// A gate on the share by which a measure moved. From nothing there is no share.
GateVerdict verdict_on_share(std::string_view gate, double before, double after, double moved, double limit) {
    return {.gate = std::string(gate),
            .unit = "percent",
            .verdict = 100 * moved <= limit * before ? Verdict::kPassed : Verdict::kShut,
            .before = before,
            .after = after,
            .figure = before > 0 ? std::optional(100 * moved / before) : std::nullopt,
            .limit = limit};
}

/// "12.5%, limit 10%"
std::string share_and_limit(const GateVerdict& verdict, bool with_sign = false) {
    std::string limit = fmt::format("limit {}%", verdict.limit.value());
    if (!verdict.figure) return limit;
    return fmt::format("{}{:.1f}%, {}", with_sign && *verdict.figure >= 0 ? "+" : "", *verdict.figure, limit);
}

GateVerdict judge_shrinking(std::string_view gate, std::string_view what, std::string_view unit, std::uint64_t before,
                            std::uint64_t after, double limit) {
    const auto old_count = static_cast<double>(before);
    const auto new_count = static_cast<double>(after);
    GateVerdict verdict = verdict_on_share(gate, old_count, new_count, old_count - new_count, limit);
    verdict.message =
        after < before ? fmt::format("{} shrank from {} to {} {} ({})", what, format_count(before), format_count(after),
                                     unit, share_and_limit(verdict))
                       : fmt::format("{} has {} {}, and had {}", what, format_count(after), unit, format_count(before));
    return verdict;
}

GateVerdict judge_growth(std::string_view gate, std::string_view what, double before, double after, double limit) {
    GateVerdict verdict = verdict_on_share(gate, before, after, after - before, limit);
    verdict.message = after > before ? fmt::format("{} grew from {:.1f} to {:.1f} nodes ({})", what, before, after,
                                                   share_and_limit(verdict))
                                     : fmt::format("{} has {:.1f} nodes, and had {:.1f}", what, after, before);
    return verdict;
}

double days_between(std::int64_t earlier, std::int64_t later) {
    return static_cast<double>(later - earlier) / static_cast<double>(kSecondsPerDay);
}

GateVerdict judge_sequence_of_maps(const std::string& published, const std::string& next) {
    const bool is_older = next < published;
    GateVerdict verdict{.gate = std::string(kOlderMapGate),
                        .unit = "days",
                        .verdict = is_older ? Verdict::kShut : Verdict::kPassed,
                        .message = fmt::format("the map of {} is {}older than the published one of {}", next,
                                               is_older ? "" : "no ", published),
                        .limit = 0};
    const std::optional<std::int64_t> before = osm::parse_utc(published);
    const std::optional<std::int64_t> after = osm::parse_utc(next);
    if (before && after) {
        verdict.before = static_cast<double>(*before);
        verdict.after = static_cast<double>(*after);
        verdict.figure = days_between(*after, *before);
    }
    return verdict;
}

GateVerdict judge_map_age(const std::optional<std::string>& map_timestamp, double limit) {
    GateVerdict verdict{.gate = std::string(kMapAgeGate), .unit = "days", .verdict = Verdict::kShut, .limit = limit};
    const std::optional<std::int64_t> time = osm::parse_utc(map_timestamp.value_or(""));
    if (!time || lies_in_the_future(*time)) {
        verdict.message = fmt::format("the map {}, so max_map_age_days cannot tell its age",
                                      time ? "is dated in the future" : "has no timestamp");
        return verdict;
    }
    const double days = days_between(*time, std::time(nullptr));
    verdict.after = static_cast<double>(*time);
    verdict.figure = days;
    if (days <= limit) verdict.verdict = Verdict::kPassed;
    verdict.message =
        fmt::format("the map of {} is {:.1f} days old (max_map_age_days is {})", map_timestamp.value(), days, limit);
    return verdict;
}

/// `before` and `after` are seconds, and empty without a route. The caller deals with a route that is missing tonight.
GateVerdict judge_probe_time(const Probe& probe, std::optional<double> before, std::optional<double> after,
                             double usual_change_percent) {
    const double limit = probe.max_change_percent.value_or(usual_change_percent);
    GateVerdict verdict{
        .gate = std::string(kProbeGate), .unit = "percent", .before = before, .after = after, .limit = limit};
    if (before && after) {
        verdict = verdict_on_share(kProbeGate, *before, *after, std::abs(*after - *before), limit);
        if (verdict.figure) verdict.figure = std::copysign(*verdict.figure, *after - *before);
        verdict.message = fmt::format("the probe '{}' went from {:.1f} to {:.1f} s ({})", probe.name, *before, *after,
                                      share_and_limit(verdict, true));
    } else if (after) {
        verdict.message = fmt::format("the probe '{}' takes {:.1f} s", probe.name, *after);
    }
    verdict.probe = ProbeEnds{probe.name, probe.from, probe.to};
    return verdict;
}

std::optional<double> seconds_of(const ProbeResult& result) {
    const auto* route = std::get_if<Route>(&result);
    return route != nullptr ? std::optional(route->seconds) : std::nullopt;
}

}  // namespace

bool judges_the_night(const GateVerdict& verdict) { return is_one_of(verdict.gate, {kMapAgeGate, kHoldGate}); }

GateVerdicts judge_graph(const Manifest& published, const Manifest& next, const GateLimits& limits) {
    if (!limits.enabled) return {};
    // Only the plain graphs compare, whether or not their junctions are split.
    const GraphCounts& old = published.counts;
    const GraphCounts& now = next.counts;
    const double limit = limits.max_shrink_percent;
    const bool is_split = old.added_nodes > 0 || now.added_nodes > 0;
    const std::string_view graph = is_split ? "before junctions are split, the graph" : "the graph";
    GateVerdicts verdicts{
        judge_shrinking(kNodesGate, graph, "nodes", old.nodes - old.added_nodes, now.nodes - now.added_nodes, limit),
        judge_shrinking(kArcsGate, graph, "arcs", old.arcs - old.added_arcs, now.arcs - now.added_arcs, limit),
        judge_shrinking(kLargestComponentGate, "the largest component", "nodes", old.largest_component,
                        now.largest_component, limit)};

    // A published timestamp of unknown kind is at most the stated one, so a stated one below it is older for sure.
    const bool is_comparable =
        next.map_timestamp_kind == published.map_timestamp_kind ||
        (next.map_timestamp_kind == TimestampKind::kStated && published.map_timestamp_kind == TimestampKind::kUnknown);
    if (!limits.allow_older_map && is_comparable && published.map_timestamp && next.map_timestamp)
        verdicts.push_back(judge_sequence_of_maps(*published.map_timestamp, *next.map_timestamp));
    return verdicts;
}

GateVerdicts judge_order(const Manifest& published, const Manifest& next, const GateLimits& limits) {
    // Orders for different demands are meant to differ, so their figures tell nothing about the map.
    if (!limits.enabled || published.recipe.settings.order.demand != next.recipe.settings.order.demand) return {};
    const double limit = limits.max_search_growth_percent;
    GateVerdicts verdicts{judge_growth(kSearchSpaceGate, "the average search space", published.quality.search_nodes_avg,
                                       next.quality.search_nodes_avg, limit)};
    if (published.demand && next.demand) {
        verdicts.push_back(judge_growth(kTripSearchSpaceGate, "the search space of trips",
                                        published.demand->trips.nodes_avg, next.demand->trips.nodes_avg, limit));
    }
    return verdicts;
}

GateVerdict verdict_without_baseline(std::string_view what) {
    return {.gate = std::string(kBaselineGate),
            .verdict = Verdict::kShut,
            .message = fmt::format(
                "no whole build is left to compare {} with, so only --accept-changes can publish this one", what)};
}

GateVerdict verdict_of_hold(const std::string& held_since) {
    return {.gate = std::string(kHoldGate),
            .verdict = Verdict::kShut,
            .message = "'rollback --hold' keeps the current build in place until a build with --accept-changes",
            .shut_since = FirstShutNight{held_since}};
}

GateVerdicts judge_night(const std::optional<std::string>& map_timestamp, const std::optional<std::string>& held_since,
                         const GateLimits& limits) {
    GateVerdicts verdicts;
    if (limits.enabled && limits.max_map_age_days)
        verdicts.push_back(judge_map_age(map_timestamp, *limits.max_map_age_days));
    if (held_since) verdicts.push_back(verdict_of_hold(*held_since));
    return verdicts;
}

GateVerdicts judge_unchanged(const Manifest& published, const GateLimits& limits) {
    GateVerdicts verdicts = judge_graph(published, published, limits);
    std::ranges::move(judge_order(published, published, limits), std::back_inserter(verdicts));
    for (const Probe& probe : probes_for(published.profile, limits)) {
        const auto known = std::ranges::find(
            published.verdicts, std::optional(ProbeEnds{probe.name, probe.from, probe.to}), &GateVerdict::probe);
        if (known == published.verdicts.end()) continue;
        GateVerdict& verdict =
            verdicts.emplace_back(judge_probe_time(probe, known->after, known->after, limits.max_probe_change_percent));
        if (known->after) continue;
        verdict.verdict = Verdict::kWarned;
        verdict.message = fmt::format("the probe '{}' still has no route", probe.name);
    }
    return verdicts;
}

std::vector<Probe> probes_for(const std::string& profile, const GateLimits& limits) {
    std::vector<Probe> probes;
    std::ranges::copy_if(limits.probes, std::back_inserter(probes),
                         [&](const Probe& probe) { return limits.enabled && probe.holds_for(profile); });
    return probes;
}

std::vector<ProbeResult> route_probes(const std::vector<Probe>& probes, const osm::RoadNetwork& network) {
    std::vector<ProbeResult> results;
    results.reserve(probes.size());
    for (const Probe& probe : probes) results.push_back(find_route(network, probe.from, probe.to));
    return results;
}

GateVerdicts judge_probes(const std::vector<Probe>& probes, const std::vector<ProbeResult>& published,
                          const std::vector<ProbeResult>& next, double usual_change_percent) {
    assert(next.size() == probes.size() && (published.empty() || published.size() == probes.size()));
    GateVerdicts verdicts;
    for (std::size_t i = 0; i < probes.size(); ++i) {
        const std::optional<double> before = published.empty() ? std::nullopt : seconds_of(published[i]);
        GateVerdict& verdict =
            verdicts.emplace_back(judge_probe_time(probes[i], before, seconds_of(next[i]), usual_change_percent));
        if (const auto* no_route = std::get_if<NoRoute>(&next[i])) {
            const bool is_known = !published.empty() && !before;
            verdict.verdict = is_known ? Verdict::kWarned : Verdict::kShut;
            verdict.message = fmt::format("the probe '{}' {}has no route: {}", probes[i].name, is_known ? "still " : "",
                                          no_route->explanation);
        }
    }
    return verdicts;
}

}  // namespace roadcut
