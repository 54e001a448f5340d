#include "osm_import/input/byte_stream.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "osm_import/input/input_error.h"
#include "osm_import/input/limits.h"
#include "osm_import/input/signature.h"

namespace roadcut::osm {
namespace {

[[noreturn]] void refuse_by_errno() {
    if (errno == EISDIR) throw UnusableFile("this is a folder; name a file");
    throw InputError("cannot read: " + std::generic_category().message(errno));
}

int open_for_reading(const std::filesystem::path& file) {
    const int descriptor = ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) refuse_by_errno();
    return descriptor;
}

class FileSource final : public ByteSource {
  public:
    FileSource(int descriptor, ByteStream::StopCheck check_stop, std::uint64_t& offset)
        : descriptor_(descriptor), check_stop_(std::move(check_stop)), offset_(offset) {}
    ~FileSource() override { ::close(descriptor_); }

  private:
    std::size_t produce(std::span<char> buffer) override {
        std::size_t filled = 0;
        while (filled < buffer.size() && !ended_) {
            if (check_stop_) check_stop_();
            const ssize_t count = ::read(descriptor_, buffer.data() + filled, buffer.size() - filled);
            if (count < 0 && errno != EINTR) refuse_by_errno();
            if (count > 0) filled += static_cast<std::size_t>(count);
            ended_ = count == 0;
        }
        offset_ += filled;
        return filled;
    }

    void pass_over(std::uint64_t size) override {
        if (::lseek(descriptor_, static_cast<off_t>(size), SEEK_CUR) < 0) return ByteSource::pass_over(size);
        offset_ += size;
    }

    int descriptor_;
    ByteStream::StopCheck check_stop_;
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

ByteStream::ByteStream(const std::filesystem::path& file, StopCheck check_stop)
    : ByteStream(open_for_reading(file), std::move(check_stop)) {}

ByteStream::ByteStream(int descriptor, StopCheck check_stop)
    : source_(std::make_unique<FileSource>(descriptor, std::move(check_stop), file_offset_)) {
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

}  // namespace roadcut::osm
