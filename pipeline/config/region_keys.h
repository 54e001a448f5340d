#pragma once

#include <string_view>

#include "pipeline/config/build_config.h"
#include "pipeline/yaml/yaml_value.h"

namespace roadcut {

bool is_region_key(std::string_view key);

/// Overrides what the keys of a region, or of `defaults`, set. Throws a UsageError.
void apply_region_keys(const YamlValue& keys, RegionConfig& region);

}  // namespace roadcut
