#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace roadcut::osm {

/// A file of our own, to append to and to read back. Every failure is an ImportError that names it.
class WrittenFile {
  public:
    /// Creates the file if it is absent, and cuts it to `kept_bytes`.
    explicit WrittenFile(std::filesystem::path path, std::uint64_t kept_bytes = 0);
    WrittenFile(const WrittenFile&) = delete;
    WrittenFile& operator=(const WrittenFile&) = delete;
    ~WrittenFile();

    [[nodiscard]] std::uint64_t size() const { return size_; }

    void append(std::string_view bytes);
    /// Gives fewer bytes if the file ends first.
    void read(std::uint64_t offset, std::size_t size, std::string& bytes) const;
    /// Returns once the bytes are on the disk.
    void sync() const;

  private:
    [[noreturn]] void fail(std::string_view action) const;

    std::filesystem::path path_;
    int descriptor_;
    std::uint64_t size_;
};

}  // namespace roadcut::osm
