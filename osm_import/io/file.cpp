#include "osm_import/io/file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

namespace roadcut {

void throw_if_unreadable(const std::filesystem::path& path, std::error_code error) {
    using enum std::errc;
    const bool is_absent = error == no_such_file_or_directory || error == not_a_directory ||
                           error == too_many_symbolic_link_levels || error == filename_too_long;
    if (error && !is_absent) throw ReadError(path, error);
}

void throw_file_error(const std::filesystem::path& path, std::string_view action) {
    const std::error_code error(errno, std::generic_category());
    if (action == "read") throw_if_unreadable(path, error);
    throw FileError(path, "cannot " + std::string(action) + ": " + error.message());
}

std::atomic<bool>& stop_flag() {
    static constinit std::atomic<bool> flag{false};
    return flag;
}

void throw_if_stop_requested() {
    if (stop_flag()) throw Stopped();
}

File::File(const std::filesystem::path& path, Mode mode) : name_(path) {
    descriptor_ = ::open(path.c_str(), O_CLOEXEC | (mode == Mode::kRead ? O_RDONLY : O_RDWR | O_CREAT), 0666);
    if (descriptor_ < 0) throw_file_error(name_, mode == Mode::kRead ? "read" : "write");
    if (struct stat status{}; ::fstat(descriptor_, &status) == 0 && S_ISDIR(status.st_mode)) {
        ::close(descriptor_);
        throw FileError(name_, "this is a folder; name a file");
    }
}

File::File(int descriptor, const std::filesystem::path& name, std::string_view action) : descriptor_(descriptor) {
    if (descriptor_ < 0) throw_file_error(name, action);
    name_ = name;
}

File::File(File&& other) noexcept : name_(std::move(other.name_)), descriptor_(std::exchange(other.descriptor_, -1)) {}

File& File::operator=(File&& other) noexcept {
    std::swap(name_, other.name_);
    std::swap(descriptor_, other.descriptor_);
    return *this;
}

File::~File() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

std::uint64_t File::size() const {
    struct stat status {};
    if (::fstat(descriptor_, &status) != 0) throw_file_error(name_, "read");
    return static_cast<std::uint64_t>(status.st_size);
}

std::size_t File::read(std::span<char> buffer, std::optional<std::uint64_t> offset) const {
    std::size_t filled = 0;
    while (filled < buffer.size()) {
        throw_if_stop_requested();
        const std::span<char> rest = buffer.subspan(filled);
        const ssize_t count = offset
                                  ? ::pread(descriptor_, rest.data(), rest.size(), static_cast<off_t>(*offset + filled))
                                  : ::read(descriptor_, rest.data(), rest.size());
        if (count == 0) break;
        if (count < 0 && errno != EINTR) throw_file_error(name_, "read");
        if (count > 0) filled += static_cast<std::size_t>(count);
    }
    return filled;
}

bool File::skip(std::uint64_t size) const { return ::lseek(descriptor_, static_cast<off_t>(size), SEEK_CUR) >= 0; }

void File::write(std::string_view bytes) const {
    // Large writes go in pieces, so that a signal is noticed between them.
    constexpr std::size_t kLargestPiece = std::size_t{1} << 24U;
    while (!bytes.empty()) {
        throw_if_stop_requested();
        const ssize_t count = ::write(descriptor_, bytes.data(), std::min(bytes.size(), kLargestPiece));
        if (count < 0 && errno != EINTR) throw_file_error(name_, "write");
        if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    }
}

void File::cut_to(std::uint64_t size) const {
    const auto end = static_cast<off_t>(size);
    if (::ftruncate(descriptor_, end) != 0 || ::lseek(descriptor_, end, SEEK_SET) < 0) throw_file_error(name_, "write");
}

// It is only advice, and sync() reports any failure.
void File::start_sync() const { ::sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE); }

void File::sync() const {
    // Some file systems cannot sync a folder, and say so with EINVAL.
    if (::fsync(descriptor_) != 0 && errno != EINVAL) throw_file_error(name_, "write");
}

void File::close() {
    if (::close(std::exchange(descriptor_, -1)) != 0) throw_file_error(name_, "write");
}

bool File::try_lock(Lock lock) const {
    if (::flock(descriptor_, LOCK_NB | (lock == Lock::kShared ? LOCK_SH : LOCK_EX)) == 0) return true;
    if (errno != EWOULDBLOCK) throw_file_error(name_, "lock");
    return false;
}

std::string read_file(const std::filesystem::path& path) {
    const File file(path);
    std::string bytes(file.size() + 1, '\0');
    std::size_t filled = file.read(bytes);
    while (filled == bytes.size()) {
        bytes.resize(2 * filled);
        filled += file.read(std::span(bytes).subspan(filled));
    }
    bytes.resize(filled);
    return bytes;
}

}  // namespace roadcut
