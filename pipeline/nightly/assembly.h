#pragma once

#include <deque>
#include <filesystem>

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

struct AssemblyOptions {
    /// The gates only warn.
    bool accept_changes = false;
    /// See Manifest.
    std::int64_t run_id = 0;
};

struct AssembledBuild {
    /// If one of its gates is shut, the build is to be held back. It has no order if its graph was enough to tell.
    Manifest manifest;
    /// Whether it turned out to have the files of the current build. Its folder is then left unfinished.
    bool repeats_current = false;
};

/// Fills an empty folder with a whole build, synced and read back.
AssembledBuild assemble_build(const Target& target, const BuildPlan& plan, RegionImport& import,
                              AssemblyOptions options, const std::filesystem::path& folder, Terminal& terminal);

}  // namespace roadcut
