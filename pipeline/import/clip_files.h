#pragma once

#include <filesystem>
#include <string>

#include "osm_import/common/position.h"

namespace roadcut {

/// In degrees. With west > east, the box crosses longitude 180.
struct BoundingBox {
    double west = 0;
    double south = 0;
    double east = 0;
    double north = 0;
};

/// A box that is empty or off the globe is a usage error.
osm::ClipRegion clip_to_box(const BoundingBox& box);

/// Reads a .poly or GeoJSON file, told apart by content. A faulty file is a usage error.
osm::ClipRegion read_clip_file(const std::filesystem::path& file);

/// A box written as "WEST,SOUTH,EAST,NORTH", or else a file, relative to `base_folder`.
osm::ClipRegion load_clip(const std::string& box_or_file, const std::filesystem::path& base_folder = {});

/// Every point of a region. Equal texts give equal imports.
std::string canonical_text(const osm::ClipRegion& region);

}  // namespace roadcut
