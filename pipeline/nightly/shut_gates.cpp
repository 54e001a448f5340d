#include "pipeline/nightly/shut_gates.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <iterator>
#include <nlohmann/json.hpp>
#include <utility>

#include "osm_import/io/output_file.h"
#include "pipeline/route/place.h"
#include "pipeline/stored/stored_json.h"
#include "pipeline/support/clock.h"

namespace roadcut {
namespace {

/// More would bury the first, which is nearly always the one. The JSON and `roadcut diff` have further ones.
constexpr std::size_t kMostWaysInAMessage = 3;

std::filesystem::path shut_gates_file(const BuildStore& store) { return store.folder() / ".shut-gates.json"; }

GateVerdicts only_shut(std::span<const GateVerdict> verdicts) {
    GateVerdicts shut;
    std::ranges::copy_if(verdicts, std::back_inserter(shut), &GateVerdict::is_shut);
    return shut;
}

std::string join_messages(const GateVerdicts& verdicts) {
    std::vector<std::string> messages(verdicts.size());
    std::ranges::transform(verdicts, messages.begin(), [](const GateVerdict& verdict) {
        return verdict.island.empty() ? verdict.message : fmt::format("{}; {}", verdict.message, verdict.island);
    });
    return fmt::format("{}", fmt::join(messages, "; "));
}

GateVerdicts read_shut_gates(const BuildStore& store) {
    GateVerdicts shut;
    read_stored_json(shut_gates_file(store), [&](const Json& json) { shut = verdicts_from(json); });
    return shut;
}

}  // namespace

void accept_shut_gates(const Target& target, GateVerdicts& verdicts, Terminal& terminal) {
    if (!any_shut(verdicts)) return;
    terminal.warning(fmt::format("{}: accepted that {}", target.label(), join_messages(only_shut(verdicts))));
    for (GateVerdict& verdict : verdicts) {
        if (verdict.is_shut()) verdict.verdict = Verdict::kAccepted;
    }
}

void date_shut_gates(const BuildStore& store, const std::optional<std::string>& map_timestamp, GateVerdicts& verdicts) {
    if (!any_shut(verdicts)) return;
    const GateVerdicts known = unless_damaged([&] { return read_shut_gates(store); }).value_or(GateVerdicts());
    const FirstShutNight tonight{utc_now(), map_timestamp};
    for (GateVerdict& verdict : verdicts) {
        if (!verdict.is_shut() || verdict.shut_since) continue;
        const auto earlier = std::ranges::find_if(known, [&](const GateVerdict& other) {
            return other.gate == verdict.gate && other.probe == verdict.probe;
        });
        verdict.shut_since = earlier == known.end() ? tonight : earlier->shut_since.value_or(tonight);
    }
}

void remember_shut_gates(const BuildStore& store, std::span<const GateVerdict> verdicts) {
    if (!any_shut(verdicts)) {
        std::filesystem::remove(shut_gates_file(store));
        return;
    }
    Json json = versioned_json();
    add_verdicts(only_shut(verdicts), json);
    write_file(shut_gates_file(store), json_text(json));
}

std::vector<LikelyWay> likeliest_ways(std::span<const GateVerdict> verdicts) {
    std::vector<LikelyWay> ways;
    for (std::size_t rank = 0; rank < kMostWaysInAMessage; ++rank) {
        for (const GateVerdict& verdict : verdicts) {
            if (!verdict.is_shut() || rank >= verdict.ways.size()) continue;
            if (rank > 0 && ways.size() >= kMostWaysInAMessage) return ways;
            const LikelyWay& way = verdict.ways[rank];
            if (std::ranges::count(ways, way.osm_way_id, &LikelyWay::osm_way_id) == 0) ways.push_back(way);
        }
    }
    return ways;
}

std::string describe_first_shut_night(std::span<const GateVerdict> verdicts) {
    const GateVerdicts shut = only_shut(verdicts);
    assert(!shut.empty());
    const auto first =
        std::ranges::min_element(shut, {}, [](const GateVerdict& gate) { return gate.shut_since.value().time; });
    const FirstShutNight& night = first->shut_since.value();
    return "shut since " + night.time + (night.map_timestamp ? ", with the map of " + *night.map_timestamp : "");
}

std::string describe_shut_gates(std::span<const GateVerdict> verdicts) {
    std::string text = fmt::format("{}; {}", join_messages(only_shut(verdicts)), describe_first_shut_night(verdicts));
    const char* lead = "; likely cause: ";
    for (const LikelyWay& way : likeliest_ways(verdicts))
        text += fmt::format("{}{} at {}", std::exchange(lead, "; or "), way.message, place_text(way.place));
    return text;
}

}  // namespace roadcut
