#pragma once

#include "osm_import/profile/profile.h"
#include "pipeline/yaml/yaml_value.h"

namespace roadcut {

/// Applies a profile's file to the profile that it extends. Tables are merged entry by entry; all else is replaced.
void apply_profile_yaml(const YamlValue& document, osm::Profile& profile);

}  // namespace roadcut
