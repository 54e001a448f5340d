#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "osm_import/import.h"
#include "tests/support/temporary_folder.h"

// Maps are written out in OPL: "n1 x9.5 y47.1" is a node, "w1 Thighway=service Nn1,n2" a way.
namespace roadcut::testing {

using Texts = std::vector<std::string>;

/// A built-in profile, read only once.
const osm::Profile& built_in(const std::string& name);

/// Nodes `first` to `last` on the equator, where node i lies at i hundredths of a degree east.
std::string nodes_in_a_row(int first, int last);

/// The metres between two neighbours in such a row: a 36,000th of the equator.
inline constexpr double kRowStep = 1111.9494;

osm::ImportResult import_file(const std::filesystem::path& file, const osm::Profile& profile = built_in("car"),
                              osm::ImportOptions options = {});
osm::ImportResult import_map(std::string_view content, const osm::Profile& profile = built_in("car"),
                             osm::ImportOptions options = {});

/// The message with which an import fails, or "imported".
std::string refusal_of(const std::filesystem::path& file, const osm::Profile& profile = built_in("car"),
                       osm::ImportOptions options = {});
std::string refusal_of_map(std::string_view content, const osm::Profile& profile = built_in("car"),
                           osm::ImportOptions options = {});

/// "1>2" for each arc, by OSM node ids, in the network's order.
Texts arcs_of(const osm::RoadNetwork& network);
/// "1>2>3" for each forbidden turn.
Texts turns_of(const osm::RoadNetwork& network);
/// "name:count" for each tally.
Texts counts_of(const osm::Tallies& tallies);

}  // namespace roadcut::testing
