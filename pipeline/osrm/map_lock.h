#pragma once

#include <filesystem>
#include <optional>

#include "osm_import/io/file.h"
#include "pipeline/osrm/file_set.h"

namespace roadcut::osrm {

/// Keeps other runs off the files of one map. Its file goes with it, so another user can run next. The one that a kill
/// leaves locks nothing.
class MapLock {
  public:
    /// Throws a FileError if another run holds it.
    explicit MapLock(const FileSet& files);
    MapLock(const MapLock&) = delete;
    MapLock& operator=(const MapLock&) = delete;
    ~MapLock();

  private:
    std::filesystem::path path_;
    std::optional<File> file_;
};

}  // namespace roadcut::osrm
