#pragma once

#include <optional>
#include <string>

#include "pipeline/nightly/baseline.h"
#include "pipeline/nightly/region_map.h"
#include "pipeline/nightly/target.h"
#include "pipeline/publish/build_history.h"
#include "pipeline/publish/inspected_build.h"

namespace roadcut {

/// What to do about a target, and why. Making it changes nothing on disk.
struct BuildPlan {
    enum class Action { kBuild, kSkipUnchanged, kSkipRolledBack };

    Action action = Action::kBuild;
    std::string reason;
    bool forced = false;
    Recipe recipe;
    /// What the build is called if it is published.
    BuildNumber number = 0;
    /// See RollbackRecord.
    std::optional<std::string> held_since;
    /// The current build, if there is one. Its manifest is that of the latest night that confirmed it.
    std::optional<InspectedBuild> published;
    /// Only where the action is to build.
    Baseline baseline;
};

BuildPlan plan_build(const Target& target, const RegionMap& map, const RollbackRecord& rolled_back, bool force);

}  // namespace roadcut
