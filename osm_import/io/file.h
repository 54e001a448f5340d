#pragma once

#include <bit>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "osm_import/io/errors.h"

namespace roadcut {

/// An open file, which all reading and writing goes through. Every failure is a FileError or a ReadError.
class File {
  public:
    enum class Mode : std::uint8_t {
        kRead,
        /// Reads and writes, and creates the file if it is absent.
        kUpdate,
    };
    enum class Lock : std::uint8_t { kShared, kAlone };

    explicit File(const std::filesystem::path& path, Mode mode = Mode::kRead);
    /// Takes over what open() has just returned, and throws if that failed. Errors give the file this name.
    File(int descriptor, const std::filesystem::path& name, std::string_view action);
    File(File&& other) noexcept;
    File& operator=(File&& other) noexcept;
    ~File();

    /// In bytes; 0 for a pipe.
    [[nodiscard]] std::uint64_t size() const;

    /// Fills the buffer unless the file ends first, and returns the number of bytes read. With an offset, the
    /// position stays, and several threads may read at once.
    std::size_t read(std::span<char> buffer, std::optional<std::uint64_t> offset = std::nullopt) const;
    /// Moves the position on. False for a pipe.
    [[nodiscard]] bool skip(std::uint64_t size) const;

    void write(std::string_view bytes) const;
    /// Makes the file end here, and the next write begin here.
    void cut_to(std::uint64_t size) const;
    /// Lets the disk begin, so that a later sync() has less to wait for.
    void start_sync() const;
    /// Returns once the bytes are on the disk.
    void sync() const;
    /// Unlike the destructor, it reports a failure: a network disk may tell only now that it is full.
    void close();

    /// False if another holds the lock. It lasts while the file is open, for which NFS needs kUpdate.
    [[nodiscard]] bool try_lock(Lock lock) const;

  private:
    std::filesystem::path name_;
    int descriptor_;
};

/// The bytes of a file.
std::string read_file(const std::filesystem::path& path);

static_assert(std::endian::native == std::endian::little, "vector files are little-endian arrays");

/// Reads a headerless array, as RoutingKit stores them.
template <typename T>
std::vector<T> read_vector(const std::filesystem::path& path) {
    const File file(path);
    const std::uint64_t size = file.size();
    std::vector<T> values(size / sizeof(T));
    if (file.read({reinterpret_cast<char*>(values.data()), values.size() * sizeof(T)}) != size) {
        throw FileError(path, "its " + std::to_string(size) + " bytes are no whole number of " +
                                  std::to_string(sizeof(T)) + "-byte values; the file is cut short or of another kind");
    }
    return values;
}

}  // namespace roadcut
