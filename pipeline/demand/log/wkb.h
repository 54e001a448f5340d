#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "pipeline/demand/log/log_values.h"

namespace roadcut {

/// What a trip needs of a geometry in well-known binary.
struct WkbEnds {
    /// 0 if the geometry does not say.
    std::uint32_t srid = 0;
    /// Absent for an empty geometry.
    std::optional<Place> first;
    /// Absent for a single point, too.
    std::optional<Place> last;
};

/// Reads a point, a line, or a collection of either kind, from the hexadecimal digits that databases export: in either
/// byte order, and with ISO's type codes or PostGIS's flags (EWKB). Nothing if the field is anything else.
std::optional<WkbEnds> parse_hex_wkb(std::string_view field);

/// Whether the SRID is unknown, or one of the usual ones that have latitude and longitude in degrees.
bool is_srid_of_degrees(std::uint32_t srid);

}  // namespace roadcut
