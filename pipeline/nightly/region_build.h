#pragma once

#include <cstdint>
#include <vector>

#include "pipeline/nightly/outcome.h"
#include "pipeline/support/clock.h"

namespace roadcut {

struct BuildFlags {
    bool force = false;
    bool dry_run = false;
    bool accept_changes = false;
    bool offline = false;
    bool fetch_only = false;
    /// See FetchRules.
    std::int64_t run_started = microseconds_since_1970();
};

/// Brings each profile of a region up to date. Throws only on a stop signal.
std::vector<Outcome> build_region(const RegionConfig& region, BuildFlags flags, Terminal& terminal);

}  // namespace roadcut
