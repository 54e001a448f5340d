#pragma once

#include <optional>
#include <string_view>

namespace roadcut::osm {

/// A car's limit in km/h for a code such as "BY:urban". Empty where the code's last part alone tells it.
std::optional<double> national_limit(std::string_view code);

}  // namespace roadcut::osm
