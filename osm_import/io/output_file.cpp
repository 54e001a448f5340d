#include "osm_import/io/output_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <utility>

#include "osm_import/io/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

constexpr std::size_t kWriteBufferBytes = std::size_t{1} << 16U;
constexpr mode_t kModeBeforeUmask = 0666;
constexpr std::string_view kUnfinishedPrefix = ".roadcut-";
constexpr std::string_view kUnfinishedSuffix = ".part";

/// The temporary names in use. Whoever takes one out owns it, so a signal handler never reads freed memory. There is
/// room for all files of a build.
constinit std::array<std::atomic<std::string*>, 64> unfinished_names{};

/// Returns the name's place in the list, or null if that is full.
std::atomic<std::string*>* list_as_unfinished(const fs::path& file) {
    auto name = std::make_unique<std::string>(file.string());
    for (std::atomic<std::string*>& place : unfinished_names) {
        if (std::string* vacant = nullptr; place.compare_exchange_strong(vacant, name.get())) {
            static_cast<void>(name.release());
            return &place;
        }
    }
    return nullptr;
}

bool is_pipe_or_device(fs::file_status status) {
    return fs::exists(status) && !fs::is_regular_file(status) && !fs::is_directory(status);
}

}  // namespace

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
    std::error_code ignored;
    const fs::file_status status = fs::status(path_, ignored);
    if (fs::is_directory(status) || !path_.has_filename()) {
        throw RunError(fmt::format("{}: this is a folder; name a file to write", path_.string()));
    }
    if (is_pipe_or_device(status)) {
        file_.emplace(::open(path_.c_str(), O_WRONLY | O_CLOEXEC), path_, "write");
        return;
    }
    target_ = fs::exists(status) ? fs::canonical(path_) : fs::absolute(path_);
    create_folders(target_.parent_path());
    int descriptor = -1;
    for (unsigned attempt = 0; attempt == 0 || (descriptor < 0 && errno == EEXIST); ++attempt) {
        temporary_ =
            target_.parent_path() / fmt::format("{}{}-{}{}", kUnfinishedPrefix, ::getpid(), attempt, kUnfinishedSuffix);
        descriptor = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kModeBeforeUmask);
    }
    try {
        file_.emplace(descriptor, path_, "write");
        listing_ = list_as_unfinished(temporary_);
    } catch (const std::bad_alloc&) {
        if (descriptor >= 0) ::unlink(temporary_.c_str());
        throw;
    }
}

OutputFile::~OutputFile() {
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
    forget_temporary();
}

void OutputFile::write(std::string_view bytes) {
    if (buffer_.size() + bytes.size() <= kWriteBufferBytes) {
        buffer_ += bytes;
        return;
    }
    file_->write(std::exchange(buffer_, {}));
    file_->write(bytes);
}

void OutputFile::flush() {
    file_->write(buffer_);
    buffer_.clear();
    file_->start_sync();
}

void OutputFile::name_early() {
    flush();
    take_name();
}

void OutputFile::commit() {
    flush();
    if (target_.empty()) return;
    file_->sync();
    file_->close();
    take_name();
}

void OutputFile::take_name() {
    if (temporary_.empty()) return;
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) throw_file_error(path_, "replace");
    forget_temporary();
}

void OutputFile::forget_temporary() {
    temporary_.clear();
    if (listing_ != nullptr) delete std::exchange(listing_, nullptr)->exchange(nullptr);
}

void check_writable(const fs::path& path) {
    // A pipe's reader would take the trial for the end of the output.
    std::error_code ignored;
    if (is_pipe_or_device(fs::status(path, ignored))) return;
    const OutputFile trial(path);
}

void write_file(const fs::path& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

void abandon_unfinished_files() {
    for (std::atomic<std::string*>& place : unfinished_names) {
        if (const std::string* name = place.exchange(nullptr)) ::unlink(name->c_str());
    }
}

void remove_unfinished_files(const fs::path& folder) {
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
        const std::string name = entry.path().filename();
        if (name.starts_with(kUnfinishedPrefix) && name.ends_with(kUnfinishedSuffix)) fs::remove(entry);
    }
}

void create_folders(const fs::path& folder) {
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) throw RunError(fmt::format("{}: cannot create the folder: {}", folder.string(), error.message()));
}

void sync_folder(const fs::path& folder) {
    File(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC), folder, "sync").sync();
}

}  // namespace roadcut
