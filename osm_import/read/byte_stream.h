#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

struct gzFile_s;

namespace roadcut::osm {

/// The content of a file, unpacked if it is gzipped or bzipped, in one stream or in several. Failures throw a
/// std::runtime_error that gives the cause and leaves naming the file to the caller.
class ByteStream {
  public:
    /// A good amount to ask for at a time.
    static constexpr std::size_t kChunkSize = std::size_t{1} << 18U;

    explicit ByteStream(const std::filesystem::path& file);
    /// Takes over an open file.
    explicit ByteStream(int descriptor);
    ~ByteStream();

    /// Both return fewer bytes only at the end. What peek() returns will be read again.
    std::string read(std::size_t size);
    std::string_view peek(std::size_t size);

    /// How far into the file, as it is stored, the reading has come.
    [[nodiscard]] std::uint64_t file_offset() const;

  private:
    struct Bzip2;

    std::size_t read_plain_or_gzip(std::span<char> buffer);
    std::size_t read_bzip2(std::span<char> buffer);

    std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
    std::unique_ptr<Bzip2> bzip2_;
    std::string peeked_;
};

}  // namespace roadcut::osm
