#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osm_import/common/account.h"
#include "pipeline/support/json.h"

namespace roadcut {

/// The account as it stands in a manifest. A tally is {"count": N, "examples": [OSM ids]}.
///
///     map_timestamp       "2024-05-01T20:21:00Z" or null
///     rules               {version} of the rules that read the tags; absent in version 1
///     ways                {kept, rejected: {reason: tally}, irregular: {kind: tally}}
///     nodes               {referenced, absent: tally, outside_clip, blocking_barriers}
///     unreadable_values   {key: tally}
///     components          {count, largest, dropped, dropped_nodes}
///     restrictions        {applied, arc_copies, skipped: {reason: tally}}
///     hairpins            how many are forbidden without a restriction
///     route_weight_bound  only if a route may reach an engine's infinity
Json account_json(const osm::ImportAccount& account);

/// Says what to do if, by the account, a route may weigh more than an engine can add up.
std::optional<std::string> heavy_routes_warning(const Json& account);

/// A few lines for the terminal, without line ends.
std::vector<std::string> account_summary(const osm::ImportAccount& account);

/// The names of the bits of arc_flags, and of the values of road_class.
nlohmann::ordered_json vector_legend_json();

/// For a graph whose junctions are not split. `remedy` is the key or the option that would do it.
std::string ignored_turns_notice(std::uint64_t forbidden_turns, std::string_view remedy);

}  // namespace roadcut
