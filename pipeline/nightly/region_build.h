#pragma once

#include <vector>

#include "pipeline/nightly/outcome.h"

namespace roadcut {

struct BuildFlags {
    bool force = false;
    bool dry_run = false;
    bool accept_changes = false;
};

/// Brings each profile of a region up to date. Throws only on a stop signal.
std::vector<Outcome> build_region(const RegionConfig& region, BuildFlags flags, Terminal& terminal);

}  // namespace roadcut
