#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <string_view>

#include "pipeline/nightly/region_map.h"
#include "pipeline/nightly/target.h"

namespace roadcut {

/// Imports the profiles of a region from one reading of its map, which happens when the first is asked for.
class RegionImport {
  public:
    RegionImport(RegionMap& map, Terminal& terminal) : map_(map), terminal_(terminal) {}

    [[nodiscard]] const RegionMap& map() const { return map_; }

    /// Says which patches are needless or hide newer objects, whether or not anything is imported. Not for a dry run.
    void warn_of_patches(const Target& target);

    /// Each profile may be asked for once.
    osm::ImportResult import(const Target& target);

    /// The map as the rules that made the precedent would read it. This costs a reading of its own.
    osm::ImportResult import_like(const Target& target, const osm::RoadNetwork& precedent);

  private:
    [[nodiscard]] osm::ImportOptions options_of(const RegionConfig& region) const;
    /// Calls `read(options)`, unless an earlier reading failed.
    void read_map(const RegionConfig& region, std::string_view activity,
                  const std::function<void(osm::ImportOptions)>& read);

    RegionMap& map_;
    Terminal& terminal_;
    std::optional<osm::RoadImport> reading_;
    /// A map that cannot be read is not tried again for the next profile.
    std::exception_ptr failure_;
};

}  // namespace roadcut
