#include "pipeline/osrm/map_lock.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace roadcut::osrm {

MapLock::MapLock(const FileSet& files) : path_(files.path(suffix::kLock)) {
    constexpr mode_t kModeBeforeUmask = 0666;
    struct stat status {};
    // A run that was just ending may have removed the file that we opened.
    while (status.st_nlink == 0) {
        const int descriptor = ::open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, kModeBeforeUmask);
        if (!file_.emplace(descriptor, path_, "write").try_lock(File::Lock::kAlone)) {
            throw FileError(files.path(".osrm"),
                            "another roadcut is working on these files; try again when it has ended");
        }
        if (::fstat(descriptor, &status) != 0) throw_file_error(path_, "lock");
    }
}

MapLock::~MapLock() { ::unlink(path_.c_str()); }

}  // namespace roadcut::osrm
