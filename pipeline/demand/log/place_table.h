#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "osm_import/common/position.h"
#include "pipeline/tables/id_index.h"

namespace roadcut {

/// The zones or stations that a log names by their ids.
struct PlaceTable {
    IdIndex ids;
    /// For each id. A zone such as "unknown" has none.
    std::vector<std::optional<Place>> position;
    /// The file and its columns in use, for people.
    std::string description;
};

/// `given` is empty, or has the columns ID,LAT,LON or ID,POINT by name or number. Throws a RunError that names the
/// file.
PlaceTable read_place_table(const std::filesystem::path& file, std::span<const std::string> given);

}  // namespace roadcut
