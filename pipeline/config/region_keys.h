#pragma once

#include <string_view>

#include "pipeline/config/build_config.h"
#include "pipeline/yaml/yaml_value.h"

namespace roadcut {

bool is_region_key(std::string_view key);

/// Overrides what the keys of a region, or of `defaults`, set. Throws a UsageError.
void apply_region_keys(const YamlValue& keys, RegionConfig& region);

// The keys that say where a region's map comes from. All throw a UsageError.

/// Each of these two replaces what the defaults have of the other.
void read_extract_key(const YamlValue& value, RegionConfig& region);
void read_url_key(const YamlValue& value, RegionConfig& region);

void read_changes_key(const YamlValue& value, RegionConfig& region);
void read_patches_key(const YamlValue& value, RegionConfig& region);
void read_download_key(const YamlValue& value, RegionConfig& region);

/// Once all keys of a region are read: requires an extract, and leaves one entry of `changes` for each, or none.
void pair_changes_with_extracts(const YamlValue& entry, RegionConfig& region);

}  // namespace roadcut
