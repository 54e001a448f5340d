#include "pipeline/nightly/holding_back.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "pipeline/nightly/gates.h"
#include "pipeline/nightly/shut_gates.h"
#include "pipeline/support/clock.h"

namespace roadcut {
namespace {

bool is_same_recipe(const Recipe& a, const Recipe& b) {
    return a.roadcut_version == b.roadcut_version && a.rules.version == b.rules.version &&
           a.map_fingerprint() == b.map_fingerprint() && a.settings_fingerprint() == b.settings_fingerprint();
}

/// Whether the same gates are shut, since the same nights.
bool are_shut_alike(const GateVerdicts& a, const GateVerdicts& b) {
    const auto first_nights = [](const GateVerdicts& verdicts) {
        std::multiset<std::string> nights;
        for (const GateVerdict& verdict : verdicts) {
            if (verdict.shut_since) nights.insert(verdict.gate + verdict.shut_since->time);
        }
        return nights;
    };
    return first_nights(a) == first_nights(b);
}

bool has_shut_gate(const GateVerdicts& verdicts, std::string_view gate) {
    return std::ranges::any_of(verdicts, [&](const GateVerdict& one) { return one.is_shut() && one.gate == gate; });
}

std::vector<std::string> advice_on_shut_gates(const Target& target, const BuildPlan& plan, const Outcome& outcome) {
    std::vector<std::string> advice;
    for (const LikelyWay& way : likeliest_ways(outcome.verdicts)) {
        if (!way.url.empty()) advice.push_back(fmt::format("Way {}: {}", way.osm_way_id, way.url));
    }
    if (!outcome.held_back_folder.empty()) {
        const std::filesystem::path kept = target.store.held_back_folder().lexically_normal();
        advice.push_back(fmt::format("The build is kept, and {} shows it.", (kept / kReportName).string()));
        if (plan.baseline.roads) advice.emplace_back("'roadcut diff' on current and held_back lists all changes.");
    }
    if (has_shut_gate(outcome.verdicts, kMapAgeGate)) advice.emplace_back("Check that the map's source still moves.");
    if (plan.held_since) {
        advice.emplace_back(
            "Once the map is mended, at its source or under 'patches', end the hold: build this region "
            "with --accept-changes.");
    } else if (!outcome.held_back_folder.empty()) {
        advice.emplace_back(
            "If that is intended, build this region with --accept-changes. If not, mend the map, at "
            "its source or under 'patches'.");
    }
    if (plan.action == BuildPlan::Action::kSkipRolledBack)
        advice.emplace_back("This very input was rolled back, so publishing it also takes --force.");
    return advice;
}

}  // namespace

std::string gates_fingerprint(const Target& target, const BuildPlan& plan) {
    const GateLimits& gates = target.region.gates;
    std::string text =
        fmt::format("{} {} {} {} {}\n", gates.enabled, gates.max_shrink_percent, gates.max_search_growth_percent,
                    gates.allow_older_map, gates.max_probe_change_percent);
    for (const Probe& probe : probes_for(target.profile.name, gates)) {
        text +=
            fmt::format("{} {} {} {} {} {}\n", probe.name, probe.from.latitude, probe.from.longitude, probe.to.latitude,
                        probe.to.longitude, probe.max_change_percent.value_or(gates.max_probe_change_percent));
    }
    if (plan.published) text += plan.published->folder.filename().string() + plan.published->describe_faults();
    if (const auto& baseline = plan.baseline.manifest)
        text += fmt::format("\n{} {}", baseline->created, baseline->run_id);
    if (plan.baseline.roads) text += '\n' + plan.baseline.roads->folder.filename().string();
    return sha256_of_text(text);
}

std::optional<GateVerdicts> verdicts_without_building(const Target& target, const BuildPlan& plan,
                                                      std::optional<std::int64_t> stated_time) {
    const std::optional<Manifest> kept = manifest_if_usable(target.store.held_back_folder());
    if (!kept || !is_same_recipe(kept->recipe, plan.recipe) || kept->held_back_by != gates_fingerprint(target, plan))
        return std::nullopt;
    // Empty changes leave the recipe as it is, but make the map younger.
    const std::optional<std::string> map_timestamp = stated_time ? format_utc(*stated_time) : kept->map_timestamp;
    if (map_timestamp != kept->map_timestamp && has_shut_gate(kept->verdicts, kOlderMapGate)) return std::nullopt;

    GateVerdicts verdicts;
    std::ranges::remove_copy_if(kept->verdicts, std::back_inserter(verdicts), judges_the_night);
    for (GateVerdict& verdict : verdicts) verdict.shut_since.reset();
    std::ranges::move(judge_night(map_timestamp, plan.held_since, target.region.gates), std::back_inserter(verdicts));
    date_shut_gates(target.store, map_timestamp, verdicts);
    if (!any_shut(verdicts) || !are_shut_alike(verdicts, kept->verdicts)) return std::nullopt;
    return InspectedBuild(target.store.held_back_folder()).is_whole() ? std::optional(verdicts) : std::nullopt;
}

void announce_shut_gates(const Target& target, const BuildPlan& plan, Outcome& outcome, Terminal& terminal) {
    // A map that has stopped moving brings no build that could be held back.
    const bool is_held_back = plan.held_since || !outcome.held_back_folder.empty();
    outcome.status = is_held_back ? OutcomeStatus::kHeldBack : OutcomeStatus::kFailed;
    outcome.reason = describe_shut_gates(outcome.verdicts);
    terminal.error(fmt::format("{}: {}{}.", target.label(), is_held_back ? "held back: " : "", outcome.reason),
                   advice_on_shut_gates(target, plan, outcome));
}

}  // namespace roadcut
