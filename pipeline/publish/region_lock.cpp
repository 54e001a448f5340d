#include "pipeline/publish/region_lock.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>

#include <cerrno>

#include "pipeline/support/errors.h"
#include "pipeline/support/output_file.h"

namespace roadcut {

RegionLock::RegionLock(const std::filesystem::path& region_folder) {
    create_folders(region_folder);
    // The file is never removed: two runs could then lock two files of one name. NFS needs it open for writing.
    const std::filesystem::path path = region_folder / ".lock";
    file_ = FileDescriptor(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (file_.is_open() && ::flock(file_.number(), LOCK_EX | LOCK_NB) == 0) return;
    if (errno != EWOULDBLOCK) throw_file_error(path, "lock");
    throw RunError(fmt::format("{}: another roadcut is working on this region; try again when it has ended",
                               region_folder.string()));
}

}  // namespace roadcut
