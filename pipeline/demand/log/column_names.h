#pragma once

#include <string>
#include <string_view>

#include "pipeline/demand/log/log_values.h"

namespace roadcut {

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
    /// Which of them comes first, if the name has both, as "start_latlng" does.
    Axis first_axis = Axis::kNone;

    bool is_node = false;
    bool is_osm = false;
    bool is_weight = false;
    /// As in lists of flows. But a "flow" may also be a direction.
    bool may_be_weight = false;
    /// The id or name of a zone or a station, as in "PULocationID".
    bool is_zone = false;

    /// Whether it is made of nothing but the usual words of headers, and so tells of no person or place.
    bool is_usual = false;
};

ColumnMeaning meaning_of_column(std::string_view name);

}  // namespace roadcut
