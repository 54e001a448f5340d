#include "osm_import/io/byte_stream.h"

#include <fmt/core.h>

#include <utility>

#include "osm_import/io/errors.h"
#include "osm_import/io/signature.h"

namespace roadcut {
namespace {

/// A stream's errors leave naming the file to the caller.
template <typename Work>
auto without_file_name(const Work& work) {
    try {
        return work();
    } catch (const FileError& error) {
        throw InputError(error.cause);
    }
}

class FileSource final : public ByteSource {
  public:
    FileSource(File file, std::uint64_t& offset) : file_(std::move(file)), offset_(offset) {}

  private:
    std::size_t produce(std::span<char> buffer) override {
        const std::size_t filled = ended_ ? 0 : without_file_name([&] { return file_.read(buffer); });
        ended_ = ended_ || filled < buffer.size();
        offset_ += filled;
        return filled;
    }

    void pass_over(std::uint64_t size) override {
        if (!file_.skip(size)) return ByteSource::pass_over(size);
        offset_ += size;
    }

    File file_;
    std::uint64_t& offset_;
    /// A terminal would wait for more if it were asked again.
    bool ended_ = false;
};

class MemorySource final : public ByteSource {
  public:
    MemorySource(std::string_view bytes, std::uint64_t& offset) : bytes_(bytes), offset_(offset) {}

  private:
    std::size_t produce(std::span<char> buffer) override {
        const std::size_t count = bytes_.copy(buffer.data(), buffer.size(), offset_);
        offset_ += count;
        return count;
    }

    std::string_view bytes_;
    std::uint64_t& offset_;
};

}  // namespace

ByteStream::ByteStream(const std::filesystem::path& file) : ByteStream(without_file_name([&] { return File(file); })) {}

ByteStream::ByteStream(File file) : source_(std::make_unique<FileSource>(std::move(file), file_offset_)) {
    add_unpackers();
}

ByteStream::ByteStream(InMemory content) : source_(std::make_unique<MemorySource>(content.bytes, file_offset_)) {
    add_unpackers();
}

std::string ByteStream::read(std::size_t size) {
    std::string bytes(size, '\0');
    bytes.resize(read(std::span(bytes)));
    return bytes;
}

void ByteStream::add_unpackers() {
    constexpr std::size_t kLongestPackingMark = 10;
    for (;;) {
        const Content content = content_of(peek(kLongestPackingMark));
        if (content != Content::kGzip && content != Content::kBzip2) return;
        if (++packing_layers_ > kMaxPackingLayers) {
            throw UnusableFile(
                fmt::format("it is packed more than {} times over, which is the limit; unpack it", kMaxPackingLayers));
        }
        source_ = content == Content::kGzip ? unpack_gzip(std::move(source_)) : unpack_bzip2(std::move(source_));
    }
}

}  // namespace roadcut
