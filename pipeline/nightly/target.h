#pragma once

#include <string>

#include "pipeline/config/build_config.h"
#include "pipeline/publish/build_store.h"

namespace roadcut {

/// One profile of one region: the unit that is built and published.
struct Target {
    const RegionConfig& region;
    const osm::Profile& profile;
    BuildStore store{region.folder / profile.name};

    /// "malta/car"
    [[nodiscard]] std::string label() const { return region.name + '/' + profile.name; }
};

}  // namespace roadcut
