#pragma once

#include <filesystem>
#include <stdexcept>

#include "pipeline/nightly/plan.h"
#include "pipeline/nightly/region_import.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// A gate objects to the build. The message lists the objections.
struct HeldBack : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Fills an empty folder with a whole build, synced and read back. With accept_changes, the gates only warn.
void assemble_build(const Target& target, const BuildPlan& plan, RegionImport& import, bool accept_changes,
                    const std::filesystem::path& folder, Terminal& terminal);

}  // namespace roadcut
