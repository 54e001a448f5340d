#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "osm_import/common/position.h"
#include "pipeline/stored/checksum.h"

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

/// Every point of a region, in pieces, since the text can be far longer than its file. Equal texts give equal imports.
void write_canonical_text(const osm::ClipRegion& region, const TextSink& write);

/// The SHA-256 of that text, as manifests hold it.
std::string clip_checksum(const osm::ClipRegion& region);

// The formats of a clip file. These throw std::invalid_argument, whose message leaves naming the file to the caller.

/// The polygon format of Osmosis, or several such files joined. A section whose name begins with "!" is cut out of
/// all before it in its file.
osm::ClipRegion parse_poly(std::string_view text);

/// Every Polygon and MultiPolygon in a geometry, a feature or a collection of them. Empty ones are skipped.
osm::ClipRegion parse_geojson(std::string text);

/// Refuses a ring that encloses nothing or lies off the globe. `place` begins the message.
void check_clip_ring(const osm::Ring& ring, std::string_view place);

}  // namespace roadcut
