#include "pipeline/osrm/staged_files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>

#include "osm_import/io/output_file.h"

namespace roadcut::osrm {
namespace {

std::filesystem::path hidden_name_of(const std::filesystem::path& path) {
    return path.parent_path() / ("." + path.filename().string() + ".roadcut-part");
}

File create_in_place_of(const std::filesystem::path& path, const std::filesystem::path& hidden) {
    constexpr mode_t kModeBeforeUmask = 0666;
    constexpr mode_t kPermissionBits = 0777;
    if (std::filesystem::is_directory(path)) throw FileError(path, "this is a folder; move it out of the way");
    StagedFiles::remove_leftover(path);
    const int descriptor = ::open(hidden.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kModeBeforeUmask);
    File file(descriptor, path, "write");
    if (struct stat replaced{}; ::stat(path.c_str(), &replaced) == 0) {
        // Only root may change the owner, and some file systems have no permissions. Neither is a reason to fail.
        [[maybe_unused]] const bool has_group = ::fchown(descriptor, replaced.st_uid, replaced.st_gid) == 0 ||
                                                ::fchown(descriptor, ::geteuid(), replaced.st_gid) == 0;
        ::fchmod(descriptor, replaced.st_mode & kPermissionBits);
    }
    return file;
}

}  // namespace

StagedFiles::Staged::Staged(const std::filesystem::path& final_path)
    : path(final_path),
      hidden(hidden_name_of(final_path)),
      file(create_in_place_of(path, hidden)),
      archive([this](std::string_view bytes) {
          file.write(bytes);
          if (bytes.size() >= kLargeArrayBytes) file.start_sync();
      }) {}

StagedFiles::Staged::~Staged() { ::unlink(hidden.c_str()); }

ArchiveWriter& StagedFiles::add(const std::filesystem::path& path) { return files_.emplace_back(path).archive; }

ArchiveWriter& StagedFiles::add(const std::filesystem::path& path, const Fingerprint& fingerprint) {
    ArchiveWriter& archive = add(path);
    archive.add_value(Fingerprint::kEntry, fingerprint);
    return archive;
}

void StagedFiles::finish() {
    for (Staged& staged : files_) {
        staged.archive.finish();
        staged.file.sync();
        staged.file.close();
    }
}

void StagedFiles::publish() {
    for (const Staged& staged : files_) {
        if (std::rename(staged.hidden.c_str(), staged.path.c_str()) != 0) throw_file_error(staged.path, "replace");
    }
    for (const Staged& staged : files_) sync_folder(std::filesystem::absolute(staged.path).parent_path());
    files_.clear();
}

void StagedFiles::remove_leftover(const std::filesystem::path& path) { ::unlink(hidden_name_of(path).c_str()); }

}  // namespace roadcut::osrm
