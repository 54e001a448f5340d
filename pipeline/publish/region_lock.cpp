#include "pipeline/publish/region_lock.h"

#include <fmt/core.h>

#include "osm_import/io/output_file.h"
#include "pipeline/support/errors.h"

namespace roadcut {

RegionLock::RegionLock(const std::filesystem::path& region_folder) {
    create_folders(region_folder);
    // The file is never removed: two runs could then lock two files of one name.
    if (file_.emplace(region_folder / ".lock", File::Mode::kUpdate).try_lock(File::Lock::kAlone)) return;
    throw RunError(fmt::format("{}: another roadcut is working on this region; try again when it has ended",
                               region_folder.string()));
}

}  // namespace roadcut
