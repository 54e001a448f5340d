#include "pipeline/import/account_output.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "osm_import/profile/profile.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/json.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

Json tally_json(const osm::Tally& tally) { return {{"count", tally.count}, {"examples", tally.examples}}; }

Json tallies_json(const osm::Tallies& tallies) {
    Json json = Json::object();
    for (const auto& [name, tally] : tallies) json[name] = tally_json(tally);
    return json;
}

/// "12 (access 9, area 3)"
std::string tallies_text(const osm::Tallies& tallies) {
    std::vector<std::string> parts;
    for (const auto& [name, tally] : tallies) parts.push_back(name + " " + format_count(tally.count));
    return parts.empty() ? "0"
                         : fmt::format("{} ({})", format_count(osm::total_count(tallies)), fmt::join(parts, ", "));
}

}  // namespace

Json account_json(const osm::ImportAccount& account) {
    Json json;
    json["map_timestamp"] = account.map_timestamp ? Json(format_utc(*account.map_timestamp)) : Json();
    json["rules"] = {{"version", osm::kRulesVersion}};
    json["outdated_changes"] = tallies_json(account.outdated_changes);
    json["ways"] = {{"kept", account.ways_kept},
                    {"rejected", tallies_json(account.ways_rejected)},
                    {"irregular", tallies_json(account.ways_irregular)}};
    json["nodes"] = {{"referenced", account.road_nodes},
                     {"absent", tally_json(account.absent_nodes)},
                     {"outside_clip", account.nodes_outside_clip},
                     {"blocking_barriers", account.blocking_barriers}};
    json["unreadable_values"] = tallies_json(account.unreadable_values);
    json["components"] = {{"count", account.components.count},
                          {"largest", account.components.largest},
                          {"dropped", account.components.dropped},
                          {"dropped_nodes", account.components.dropped_nodes}};
    json["restrictions"] = {{"applied", account.restrictions_applied},
                            {"arc_copies", account.arc_copies},
                            {"skipped", tallies_json(account.restrictions_skipped)}};
    json["hairpins"] = account.hairpins;
    if (const auto& split = account.split) {
        json["split"] = {{"forbidden_turns", account.forbidden_turns},
                         {"u_turns_banned", split->u_turns_banned},
                         {"junctions", split->junctions},
                         {"added_nodes", split->added_nodes},
                         {"added_arcs", split->added_arcs},
                         {"large_junctions", split->large_junctions},
                         {"turns_past_limit", split->turns_past_limit}};
    }
    if (account.route_weight_bound) json["route_weight_bound"] = *account.route_weight_bound;
    return json;
}

Json vector_legend_json() { return {{"arc_flags", osm::kArcFlagNames}, {"road_classes", osm::kRoadClassNames}}; }

std::string ignored_turns_notice(std::uint64_t forbidden_turns, std::string_view remedy) {
    return fmt::format("an engine that knows no turns would ignore {} forbidden turn{}; {} makes its routes legal",
                       format_count(forbidden_turns), forbidden_turns == 1 ? "" : "s", remedy);
}

std::optional<std::string> heavy_routes_warning(const Json& account) {
    constexpr std::uint64_t kHour = 3'600'000;
    const auto found = account.find("route_weight_bound");
    if (found == account.end() || !found->is_number_unsigned()) return std::nullopt;
    const auto bound = found->get<std::uint64_t>();
    std::uint64_t divisor = 10;
    while (bound / divisor >= osm::kLargestWeight / 2) divisor *= 10;
    return fmt::format(
        "a route may weigh up to {} hours, but RoutingKit reads {} hours (2^31 - 1 ms) as infinity and would not find "
        "it; divide route_weight and travel_time by {} before you hand them to an engine, or clip the map",
        format_count(bound / kHour + 1), osm::kLargestWeight / kHour, format_count(divisor));
}

std::vector<std::string> account_summary(const osm::ImportAccount& account) {
    std::vector<std::string> lines;
    if (account.map_timestamp) lines.push_back("map of " + format_utc(*account.map_timestamp));
    for (const auto& [kind, tally] : account.outdated_changes) {
        lines.push_back(fmt::format("changes of {0}s ignored, since the map has a newer version: {1}, such as {0} {2}",
                                    kind, format_count(tally.count), tally.examples.front()));
    }
    lines.push_back(fmt::format("ways: kept {}, rejected {}", format_count(account.ways_kept),
                                tallies_text(account.ways_rejected)));
    if (account.absent_nodes.count > 0) {
        lines.push_back(fmt::format("absent nodes: {}, such as node {}; their roads are split at the gaps",
                                    format_count(account.absent_nodes.count), account.absent_nodes.examples.front()));
    }
    for (const auto& [key, tally] : account.unreadable_values) {
        lines.push_back(fmt::format("unreadable {} values: {}, such as on way {}", key, format_count(tally.count),
                                    tally.examples.front()));
    }
    const osm::ComponentAccount& components = account.components;
    lines.push_back(fmt::format("components: {}, nodes in the largest: {}", format_count(components.count),
                                format_count(components.largest)));
    if (components.dropped > 0) {
        lines.back() += fmt::format("; dropped: {}, nodes in those: {}", format_count(components.dropped),
                                    format_count(components.dropped_nodes));
    }
    lines.push_back(fmt::format("turn restrictions: applied {}, skipped {}", format_count(account.restrictions_applied),
                                tallies_text(account.restrictions_skipped)));
    if (account.hairpins > 0) lines.back() += "; hairpins between ramps forbidden: " + format_count(account.hairpins);
    if (const auto& split = account.split) {
        lines.push_back(fmt::format(
            "split junctions: {}, for {} forbidden turns and {} U-turns that would dodge them; nodes added: {}",
            format_count(split->junctions), format_count(account.forbidden_turns), format_count(split->u_turns_banned),
            format_count(split->added_nodes)));
        if (split->turns_past_limit > 0)
            lines.back() += fmt::format("; forbidden turns that a U-turn may dodge, since no way round is near: {}",
                                        format_count(split->turns_past_limit));
    }
    return lines;
}

}  // namespace roadcut
