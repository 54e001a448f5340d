#pragma once

#include <filesystem>

#include "osm_import/import.h"
#include "pipeline/nightly/plan.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// The target's map, with its own profile or another.
osm::ImportResult import_target(const Target& target, const osm::Profile& profile, Terminal& terminal);

GraphCounts graph_counts_of(const osm::ImportResult& imported);

/// Writes the road graph into a new build's folder, and what there is to say about it into the manifest. The graph
/// is imported, or copied from the published build if an import would give the same.
void stage_graph(const Target& target, const BuildPlan& plan, const std::filesystem::path& folder, Manifest& manifest,
                 Terminal& terminal);

}  // namespace roadcut
