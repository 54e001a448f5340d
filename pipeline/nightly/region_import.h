#pragma once

#include <exception>
#include <optional>

#include "pipeline/nightly/region_map.h"
#include "pipeline/nightly/target.h"

namespace roadcut {

/// Imports the profiles of a region from one reading of its map, which happens when the first is asked for.
class RegionImport {
  public:
    RegionImport(RegionMap& map, Terminal& terminal) : map_(map), terminal_(terminal) {}

    [[nodiscard]] const RegionMap& map() const { return map_; }

    /// Each of the region's own profiles may be asked for once. Any other profile costs a reading of its own.
    osm::ImportResult import(const Target& target);

  private:
    [[nodiscard]] osm::ImportOptions options_of(const RegionConfig& region) const;
    void read_map(const RegionConfig& region);

    RegionMap& map_;
    Terminal& terminal_;
    std::optional<osm::RoadImport> reading_;
    /// A map that cannot be read is not tried again for the next profile.
    std::exception_ptr failure_;
};

}  // namespace roadcut
