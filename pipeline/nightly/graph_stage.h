#pragma once

#include <filesystem>

#include "pipeline/nightly/plan.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// Writes the road graph into a new build's folder, and what there is to say about it into the manifest. The graph
/// is imported, or copied from the published build if an import would give the same.
void stage_graph(const Target& target, const BuildPlan& plan, const std::filesystem::path& folder, Manifest& manifest,
                 Terminal& terminal);

}  // namespace roadcut
