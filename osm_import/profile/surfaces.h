#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "osm_import/profile/profile.h"

namespace roadcut::osm {

/// The items of a `surface` such as "asphalt;gravel" or "Dirt/sand", in lower case.
std::vector<std::string> surfaces_in(std::string_view list, Rules rules);

bool is_unpaved_surface(std::string_view surface);

/// The common surface whose speed stands in for a rarer one's, such as dirt for earth. Empty if there is none.
std::string_view common_surface_like(std::string_view surface);

}  // namespace roadcut::osm
