#pragma once

#include <string_view>

#include "osm_import/profile/profile.h"
#include "osm_import/profile/tags.h"

namespace roadcut::osm {

inline constexpr std::string_view kConditionalSuffix = ":conditional";

/// Where a tag such as `hgv:conditional=no @ (weight>7.5)` holds for this vehicle at all times, its value takes the
/// place of the plain tag's, so that no other rule needs to know of conditions.
void apply_conditions(Tags& tags, const Profile& profile);

}  // namespace roadcut::osm
