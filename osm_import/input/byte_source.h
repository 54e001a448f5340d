#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace roadcut::osm {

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

}  // namespace roadcut::osm
