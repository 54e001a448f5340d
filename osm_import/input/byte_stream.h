#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "osm_import/input/byte_source.h"

namespace roadcut::osm {

/// The content of a file or a pipe, unpacked if it is gzipped or bzipped. Every failure is an InputError.
class ByteStream {
  public:
    /// A good amount to ask for at a time: small enough to stay in the cache until it is parsed.
    static constexpr std::size_t kChunkSize = std::size_t{1} << 17U;

    /// Called before each read from the file, and when a signal interrupts one. It may throw to end the reading.
    using StopCheck = std::function<void()>;

    /// The content of a file that has been read already. It must outlive the stream.
    struct InMemory {
        std::string_view bytes;
    };

    explicit ByteStream(const std::filesystem::path& file, StopCheck check_stop = {});
    /// Takes over an open file.
    explicit ByteStream(int descriptor, StopCheck check_stop = {});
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

}  // namespace roadcut::osm
