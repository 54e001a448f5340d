#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>

#include "pipeline/support/file_descriptor.h"

namespace roadcut {

/// A file to read. Every failure throws a RunError that names it.
class InputFile {
  public:
    explicit InputFile(std::filesystem::path path);

    /// The size in bytes when it was opened; 0 for a pipe.
    [[nodiscard]] std::uint64_t size() const { return size_; }

    /// Fills the buffer unless the file ends first, and returns the number of bytes read.
    std::size_t read(std::span<char> buffer);

  private:
    std::filesystem::path path_;
    FileDescriptor file_;
    std::uint64_t size_ = 0;
};

/// The bytes of a file.
std::string read_file(const std::filesystem::path& path);

}  // namespace roadcut
