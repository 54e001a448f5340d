#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osm_import/profile/profile.h"
#include "pipeline/route/place.h"
#include "pipeline/yaml/yaml_value.h"

namespace roadcut {

/// Two places that must stay connected, in about the same time.
struct Probe {
    std::string name;
    Place from;
    Place to;
    /// In place of the region's limit.
    std::optional<double> max_change_percent;
    /// The names of the profiles that it holds for; none means all.
    std::vector<YamlValue> profiles;

    [[nodiscard]] bool holds_for(const std::string& profile) const;
};

/// The value of the key `probes`.
std::vector<Probe> read_probes(const YamlValue& list);

/// Refuses a probe that names a profile which its region doesn't build, since it would never be checked.
void check_probe_profiles(const std::vector<Probe>& probes, const std::vector<osm::Profile>& profiles);

}  // namespace roadcut
