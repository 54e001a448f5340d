#pragma once

#include <atomic>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "osm_import/io/file.h"

namespace roadcut {

/// A file that gets its name only once it is whole and on disk. Every failure throws a RunError, and leaves an
/// earlier file of that name as it was. Missing folders are created. A pipe or a device, such as /dev/stdout, is
/// written directly.
class OutputFile {
  public:
    explicit OutputFile(std::filesystem::path path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    /// Buffered, so small pieces are cheap.
    void write(std::string_view bytes);

    /// Writes numbers as they lie in memory, from a vector, an array or a span.
    template <typename Values>
    void write_values(const Values& values) {
        const std::span view(values);
        write({reinterpret_cast<const char*>(view.data()), view.size_bytes()});
    }

    /// Empties the buffer, so that a full disk shows now, and lets the disk begin.
    void flush();

    /// Gives the whole file its name before it is on disk, so that work on it need not wait. This suits only a folder
    /// that counts for nothing until commit() has followed.
    void name_early();

    /// Syncs the file and gives it its name. A file that never gets its name leaves nothing behind.
    void commit();

  private:
    void take_name();
    void forget_temporary();

    std::filesystem::path path_;
    std::filesystem::path target_;     ///< The path with symbolic links followed. Empty for a pipe or a device.
    std::filesystem::path temporary_;  ///< Empty if there is nothing to rename or remove.
    std::atomic<std::string*>* listing_ = nullptr;  ///< Where abandon_unfinished_files() finds the temporary name.
    std::optional<File> file_;
    std::string buffer_;
};

/// Throws what an OutputFile of this path would, and leaves no file. For a bad path to show before long work.
void check_writable(const std::filesystem::path& path);

/// Writes a whole OutputFile.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Writes a vector or a span as a headerless array, through an OutputFile.
template <typename Values>
void write_vector(const std::filesystem::path& path, const Values& values) {
    OutputFile file(path);
    file.write_values(values);
    file.commit();
}

/// Removes the files of this process's OutputFiles, for an end that runs no destructors. A signal handler may call it.
void abandon_unfinished_files();

/// Removes what the OutputFiles of killed processes left in a folder to which nobody is writing.
void remove_unfinished_files(const std::filesystem::path& folder);

/// Creates a folder and those above it, or throws a RunError.
void create_folders(const std::filesystem::path& folder);

/// Makes the names in a folder survive a power cut.
void sync_folder(const std::filesystem::path& folder);

}  // namespace roadcut
