#pragma once

#include <filesystem>

#include "osm_import/import.h"
#include "pipeline/nightly/plan.h"
#include "pipeline/nightly/region_import.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

GraphCounts graph_counts_of(const osm::ImportResult& imported);

/// Writes the road graph into a new build's folder, and what there is to say about it into the manifest. The graph
/// is imported, or copied from the published build if an import would give the same.
void stage_graph(const Target& target, const BuildPlan& plan, RegionImport& import, const std::filesystem::path& folder,
                 Manifest& manifest, Terminal& terminal);

}  // namespace roadcut
