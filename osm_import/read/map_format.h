#pragma once

#include <cstdint>
#include <string_view>

namespace roadcut::osm {

enum class MapFormat : std::uint8_t { kNone, kPbf, kO5m, kO5mChange, kOpl, kXml, kChangeXml, kOverpassJson };

/// By a file's first bytes, as with content_of().
MapFormat map_format_of(std::string_view start);

/// Whether it is a map that the import reads.
inline bool is_extract(MapFormat format) {
    return format == MapFormat::kPbf || format == MapFormat::kO5m || format == MapFormat::kOpl ||
           format == MapFormat::kXml;
}

}  // namespace roadcut::osm
