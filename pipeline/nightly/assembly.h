#pragma once

#include <deque>
#include <filesystem>
#include <stdexcept>

#include "osm_import/import.h"
#include "osm_import/io/output_file.h"
#include "pipeline/nightly/plan.h"
#include "pipeline/nightly/region_import.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

GraphCounts graph_counts_of(const osm::ImportResult& imported);

/// Writes the road graph into a new build's folder, and what there is to say about it into the manifest. The graph
/// is imported, or copied from the published build if an import would give the same. Returns the files that can be
/// read already but are yet to be committed, so that the disk works while the graph is ordered.
[[nodiscard]] std::deque<OutputFile> stage_graph(const Target& target, const BuildPlan& plan, RegionImport& import,
                                                 const std::filesystem::path& folder, Manifest& manifest,
                                                 Terminal& terminal);

/// A gate objects to the build. The message lists the objections.
struct HeldBack : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Fills an empty folder with a whole build, synced and read back. With accept_changes, the gates only warn.
void assemble_build(const Target& target, const BuildPlan& plan, RegionImport& import, bool accept_changes,
                    const std::filesystem::path& folder, Terminal& terminal);

}  // namespace roadcut
