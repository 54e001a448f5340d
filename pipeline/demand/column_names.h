#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace roadcut {

enum class Axis : std::uint8_t { kNone, kLatitude, kLongitude };

/// What a column's name suggests that it holds.
struct ColumnMeaning {
    /// Its letters and digits in lower case, by which names are compared.
    std::string plain_name;

    /// One coordinate, as in "pickupLatitude" and "olat", but also in "plate".
    Axis axis = Axis::kNone;
    /// Whether the axis is a word of its own that means nothing else.
    bool axis_is_certain = false;
    /// Whether the axis is only an x or a y, which may well be in metres.
    bool axis_is_letter = false;
    /// The rest of the name, such as "pickup". The two coordinates of a place have the same.
    std::string place;

    /// Both coordinates.
    bool is_point = false;
    bool longitude_first = false;

    bool is_node = false;
    bool is_osm = false;
    bool is_weight = false;
};

ColumnMeaning meaning_of_column(std::string_view name);

}  // namespace roadcut
