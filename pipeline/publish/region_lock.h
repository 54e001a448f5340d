#pragma once

#include <filesystem>

#include "osm_import/io/file.h"

namespace roadcut {

/// The right to change a region's folder. The kernel takes it back when the process ends, however that happens.
class RegionLock {
  public:
    /// Creates the folder if need be. Throws a RunError at once if another process holds the lock.
    explicit RegionLock(const std::filesystem::path& region_folder);

  private:
    std::optional<File> file_;
};

}  // namespace roadcut
