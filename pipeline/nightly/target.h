#pragma once

#include <string>
#include <vector>

#include "pipeline/config/build_config.h"
#include "pipeline/publish/build_store.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// One profile of one region: the unit that is built and published.
struct Target {
    const RegionConfig& region;
    const osm::Profile& profile;
    BuildStore store{region.folder / profile.name};

    /// "malta/car"
    [[nodiscard]] std::string label() const { return region.name + '/' + profile.name; }

    /// The run's warnings about this target or its whole region.
    [[nodiscard]] std::vector<std::string> warnings(const Terminal& terminal) const {
        return terminal.warnings_after({region.name + ": ", label() + ": "});
    }
};

}  // namespace roadcut
