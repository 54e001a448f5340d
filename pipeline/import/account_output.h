#pragma once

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
Json account_json(const osm::ImportAccount& account);

unsigned rules_version_of(const Json& account);

/// A few lines for the terminal, without line ends.
std::vector<std::string> account_summary(const osm::ImportAccount& account);

}  // namespace roadcut
