#include "osm_import/support/written_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "osm_import/errors.h"

namespace roadcut::osm {

WrittenFile::WrittenFile(std::filesystem::path path, std::uint64_t kept_bytes)
    : path_(std::move(path)),
      descriptor_(::open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)),
      size_(kept_bytes) {
    if (descriptor_ < 0) fail("write");
    if (::ftruncate(descriptor_, static_cast<off_t>(size_)) == 0) return;
    const int cause = errno;
    ::close(descriptor_);
    errno = cause;
    fail("write");
}

WrittenFile::~WrittenFile() { ::close(descriptor_); }

void WrittenFile::append(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(size_));
        if (count < 0 && errno == EINTR) continue;
        if (count < 0) fail("write");
        bytes.remove_prefix(static_cast<std::size_t>(count));
        size_ += static_cast<std::uint64_t>(count);
    }
}

void WrittenFile::read(std::uint64_t offset, std::size_t size, std::string& bytes) const {
    bytes.resize(size);
    for (std::size_t filled = 0; filled < bytes.size();) {
        const ssize_t count =
            ::pread(descriptor_, bytes.data() + filled, size - filled, static_cast<off_t>(offset + filled));
        if (count < 0 && errno != EINTR) fail("read");
        if (count == 0) bytes.resize(filled);
        if (count > 0) filled += static_cast<std::size_t>(count);
    }
}

void WrittenFile::sync() const {
    if (::fsync(descriptor_) != 0) fail("write");
}

void WrittenFile::fail(std::string_view action) const {
    const std::string cause = std::generic_category().message(errno);
    throw ImportError(fmt::format("{}: cannot {}: {}", path_.string(), action, cause));
}

}  // namespace roadcut::osm
