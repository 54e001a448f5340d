#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "osm_import/io/file.h"

namespace roadcut {

inline constexpr std::size_t kMebibyte = std::size_t{1} << 20U;

/// A web server may gzip a packed file once more.
inline constexpr int kMaxPackingLayers = 3;

/// One layer of a ByteStream: the stored bytes, or an unpacker on top of another layer.
class ByteSource {
  public:
    ByteSource() = default;
    ByteSource(const ByteSource&) = delete;
    ByteSource& operator=(const ByteSource&) = delete;
    virtual ~ByteSource() = default;

    /// Both give fewer bytes only at the end. What peek() returns will be read again.
    std::size_t read(std::span<char> buffer);
    std::string_view peek(std::size_t size);
    /// Moves on by so many bytes, or to the end.
    void skip(std::uint64_t size);

  protected:
    /// What skip() does beyond the peeked bytes. It reads them, unless a source knows better.
    virtual void pass_over(std::uint64_t size);

  private:
    /// Fills the buffer unless the bytes end first, and returns their number.
    virtual std::size_t produce(std::span<char> buffer) = 0;

    std::string peeked_;
};

/// Both read any number of streams in a row, and allow zeros between and after them, as tapes and some servers pad.
/// Anything else there may be a stream whose start was damaged, so it is refused.
std::unique_ptr<ByteSource> unpack_gzip(std::unique_ptr<ByteSource> packed);
std::unique_ptr<ByteSource> unpack_bzip2(std::unique_ptr<ByteSource> packed);

/// The content of a file or a pipe, unpacked if it is gzipped or bzipped. Every failure is an InputError.
class ByteStream {
  public:
    /// A good amount to ask for at a time: small enough to stay in the cache until it is parsed.
    static constexpr std::size_t kChunkSize = std::size_t{1} << 17U;

    /// The content of a file that has been read already. It must outlive the stream.
    struct InMemory {
        std::string_view bytes;
    };

    explicit ByteStream(const std::filesystem::path& file);
    explicit ByteStream(File file);
    explicit ByteStream(InMemory content);
    ByteStream(const ByteStream&) = delete;
    ByteStream& operator=(const ByteStream&) = delete;

    /// All give fewer bytes only at the end. What peek() returns will be read again.
    std::size_t read(std::span<char> buffer) { return source_->read(buffer); }
    std::string read(std::size_t size);
    std::string_view peek(std::size_t size) { return source_->peek(size); }
    /// Moves on by so many bytes, or to the end. That takes no time in a regular file that is not packed.
    void skip(std::uint64_t size) { source_->skip(size); }

    [[nodiscard]] bool is_packed() const { return packing_layers_ > 0; }

    /// How far into the file, as it is stored, the reading has come.
    [[nodiscard]] std::uint64_t file_offset() const { return file_offset_; }

  private:
    void add_unpackers();

    std::uint64_t file_offset_ = 0;
    int packing_layers_ = 0;
    std::unique_ptr<ByteSource> source_;
};

}  // namespace roadcut
