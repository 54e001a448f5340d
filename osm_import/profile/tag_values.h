#pragma once

#include <optional>
#include <string_view>

#include "osm_import/profile/profile.h"

namespace roadcut::osm {

/// In km/h, from a number with or without a unit, a zone code, or a list of those, whose lowest counts. Empty for
/// nonsense, such as 0 or 9999.
std::optional<double> parse_maxspeed(std::string_view value, const Profile& profile);

/// The same from a tag that says where a limit comes from, and often holds free text instead of a zone code.
std::optional<double> parse_implied_maxspeed(std::string_view value, const Profile& profile);

/// In seconds, from "mm", "hh:mm", "hh:mm:ss" or ISO 8601, such as "PT1H30M". Empty for nonsense, such as 0.
std::optional<double> parse_duration(std::string_view value);

}  // namespace roadcut::osm
