#include "osm_import/read/byte_stream.h"

#include <bzlib.h>
#include <fcntl.h>
#include <zlib.h>

#include <cerrno>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace roadcut::osm {

struct ByteStream::Bzip2 {
    bz_stream stream{};
    bool within_stream = false;
    std::string input;

    ~Bzip2() {
        if (within_stream) BZ2_bzDecompressEnd(&stream);
    }

    void feed(std::string bytes) {
        input = std::move(bytes);
        stream.next_in = input.data();
        stream.avail_in = static_cast<unsigned>(input.size());
    }
};

ByteStream::ByteStream(const std::filesystem::path& file) : ByteStream(::open(file.c_str(), O_RDONLY | O_CLOEXEC)) {}

ByteStream::ByteStream(int descriptor) : file_(gzdopen(descriptor, "rb"), gzclose) {
    if (!file_) throw std::system_error(errno, std::generic_category(), "cannot open");
    gzbuffer(file_.get(), kChunkSize / 4);
    if (peek(3) == "BZh") {
        bzip2_ = std::make_unique<Bzip2>();
        bzip2_->feed(std::exchange(peeked_, {}));
    }
}

ByteStream::~ByteStream() = default;

std::string_view ByteStream::peek(std::size_t size) {
    if (const std::size_t known = peeked_.size(); known < size) {
        peeked_.resize(size);
        const std::span<char> rest = std::span(peeked_).subspan(known);
        peeked_.resize(known + (bzip2_ ? read_bzip2(rest) : read_plain_or_gzip(rest)));
    }
    return std::string_view(peeked_).substr(0, size);
}

std::string ByteStream::read(std::size_t size) {
    const std::size_t available = peek(size).size();
    std::string bytes = std::exchange(peeked_, peeked_.substr(available));
    bytes.resize(available);
    return bytes;
}

std::uint64_t ByteStream::file_offset() const { return static_cast<std::uint64_t>(gzoffset(file_.get())); }

std::size_t ByteStream::read_plain_or_gzip(std::span<char> buffer) {
    const int count = gzread(file_.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
    int status = Z_OK;
    gzerror(file_.get(), &status);
    if (status == Z_ERRNO) throw std::system_error(errno, std::generic_category(), "cannot read");
    if (status == Z_BUF_ERROR) throw std::runtime_error("the gzip data is cut short");
    if (status != Z_OK) throw std::runtime_error("the gzip data is damaged");
    return static_cast<std::size_t>(count);
}

std::size_t ByteStream::read_bzip2(std::span<char> buffer) {
    bz_stream& stream = bzip2_->stream;
    stream.next_out = buffer.data();
    stream.avail_out = static_cast<unsigned>(buffer.size());
    while (stream.avail_out > 0) {
        if (stream.avail_in == 0) {
            std::string bytes(kChunkSize, '\0');
            bytes.resize(read_plain_or_gzip(bytes));
            bzip2_->feed(std::move(bytes));
        }
        const bool file_ended = stream.avail_in == 0;
        if (!bzip2_->within_stream) {
            if (file_ended) break;
            if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
            bzip2_->within_stream = true;
        }
        const int status = BZ2_bzDecompress(&stream);
        if (status == BZ_STREAM_END) {
            BZ2_bzDecompressEnd(&stream);
            bzip2_->within_stream = false;
        } else if (status != BZ_OK) {
            throw std::runtime_error("the bzip2 data is damaged");
        } else if (file_ended && stream.avail_out > 0) {
            throw std::runtime_error("the bzip2 data is cut short");
        }
    }
    return buffer.size() - stream.avail_out;
}

}  // namespace roadcut::osm
