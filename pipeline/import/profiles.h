#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "osm_import/profile/profile.h"

namespace roadcut {

/// The profile that is used unless another is named.
inline constexpr const char* kDefaultProfile = "car";

std::vector<std::string> built_in_profile_names();

/// A built-in profile by its name, or else a YAML file, relative to `base_folder`. A file's profile is named by the
/// file's stem. A faulty or unknown profile is a usage error.
osm::Profile load_profile(const std::string& name_or_file, const std::filesystem::path& base_folder = {});

/// Every setting of a profile but its name, with `extends` resolved. Equal texts give equal imports.
std::string canonical_text(const osm::Profile& profile);

}  // namespace roadcut
