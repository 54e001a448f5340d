#pragma once

#include <optional>
#include <string_view>

namespace roadcut::osm {

/// Measures that differ by less are equal, however the conversion of units rounds.
inline constexpr double kRoundingAllowance = 1e-6;

/// In metres, from such as "3.5", "3,5 m", "350 cm", "11'6\"" or "11 ft 6 in". Empty for anything else, and for 0.
std::optional<double> parse_metres(std::string_view value);

/// In tonnes, from such as "7.5", "7,5 t", "7500 kg", "10 st" or "8,000 lbs". Empty for anything else, and for 0.
std::optional<double> parse_tonnes(std::string_view value);

}  // namespace roadcut::osm
