#pragma once

#include <filesystem>

namespace roadcut::osm {

/// Whether the file's header says that synthetic_pbf() wrote it. False for any file that cannot be read.
bool is_synthetic_map(const std::filesystem::path& file);

/// The same for the title that synthetic_trips() writes.
bool is_synthetic_trip_log(const std::filesystem::path& file);

}  // namespace roadcut::osm
