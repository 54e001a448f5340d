#include "pipeline/support/input_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <cerrno>

#include "pipeline/support/errors.h"
#include "pipeline/support/signals.h"

namespace roadcut {

InputFile::InputFile(std::filesystem::path path)
    : path_(std::move(path)), file_(::open(path_.c_str(), O_RDONLY | O_CLOEXEC)) {
    struct stat status {};
    if (!file_.is_open() || ::fstat(file_.number(), &status) != 0) throw_file_error(path_, "read");
    if (S_ISDIR(status.st_mode)) throw RunError(fmt::format("{}: this is a folder; name a file", path_.string()));
    size_ = static_cast<std::uint64_t>(status.st_size);
}

std::size_t InputFile::read(std::span<char> buffer) {
    std::size_t filled = 0;
    while (filled < buffer.size()) {
        throw_if_stop_requested();
        const ssize_t count = ::read(file_.number(), buffer.data() + filled, buffer.size() - filled);
        if (count == 0) break;
        if (count < 0 && errno != EINTR) throw_file_error(path_, "read");
        if (count > 0) filled += static_cast<std::size_t>(count);
    }
    return filled;
}

std::string read_file(const std::filesystem::path& path) {
    InputFile file(path);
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
