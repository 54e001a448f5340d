#include <bzlib.h>
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <new>
#include <utility>

#include "osm_import/io/byte_stream.h"
#include "osm_import/io/errors.h"

namespace roadcut {
namespace {

constexpr std::size_t kInputBytes = std::size_t{1} << 16U;

enum class Unpacking : std::uint8_t { kGoesOn, kStreamEnded, kFailed };

/// A codec takes bytes from the front of `in` and fills the front of `out`, and shortens both by as much.
template <typename Stream>
void advance_by(const Stream& stream, std::span<char>& in, std::span<char>& out) {
    in = in.last(stream.avail_in);
    out = out.last(stream.avail_out);
}

class GzipCodec {
  public:
    static constexpr std::string_view kName = "gzip";

    GzipCodec() {
        constexpr int kGzipWrapper = 16;
        if (inflateInit2(&stream_, MAX_WBITS + kGzipWrapper) != Z_OK) throw std::bad_alloc();
    }
    ~GzipCodec() { inflateEnd(&stream_); }

    Unpacking step(std::span<char>& in, std::span<char>& out) {
        stream_.next_in = reinterpret_cast<Bytef*>(in.data());
        stream_.avail_in = static_cast<uInt>(in.size());
        stream_.next_out = reinterpret_cast<Bytef*>(out.data());
        stream_.avail_out = static_cast<uInt>(out.size());
        const int status = inflate(&stream_, Z_NO_FLUSH);
        advance_by(stream_, in, out);
        if (status == Z_MEM_ERROR) throw std::bad_alloc();
        if (status == Z_STREAM_END) return Unpacking::kStreamEnded;
        return status == Z_OK || status == Z_BUF_ERROR ? Unpacking::kGoesOn : Unpacking::kFailed;
    }

  private:
    z_stream stream_{};
};

class Bzip2Codec {
  public:
    static constexpr std::string_view kName = "bzip2";

    Bzip2Codec() {
        if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
    }
    ~Bzip2Codec() { BZ2_bzDecompressEnd(&stream_); }

    Unpacking step(std::span<char>& in, std::span<char>& out) {
        stream_.next_in = in.data();
        stream_.avail_in = static_cast<unsigned>(in.size());
        stream_.next_out = out.data();
        stream_.avail_out = static_cast<unsigned>(out.size());
        const int status = BZ2_bzDecompress(&stream_);
        advance_by(stream_, in, out);
        if (status == BZ_MEM_ERROR) throw std::bad_alloc();
        if (status == BZ_STREAM_END) return Unpacking::kStreamEnded;
        return status == BZ_OK ? Unpacking::kGoesOn : Unpacking::kFailed;
    }

  private:
    bz_stream stream_{};
};

template <typename Codec>
class Unpacker final : public ByteSource {
  public:
    explicit Unpacker(std::unique_ptr<ByteSource> packed) : packed_(std::move(packed)) {}

  private:
    std::size_t produce(std::span<char> buffer) override {
        std::span<char> room = buffer;
        while (!room.empty()) {
            if (unread_.empty()) unread_ = std::span(input_).first(packed_->read(input_));
            const bool input_ended = unread_.empty();
            if (!codec_) {
                if (input_ended) break;
                while (!unread_.empty() && unread_.front() == '\0') unread_ = unread_.subspan(1);
                if (unread_.empty()) continue;
                codec_ = std::make_unique<Codec>();
            }
            const Unpacking state = codec_->step(unread_, room);
            if (state == Unpacking::kFailed) fail("is damaged");
            if (state == Unpacking::kStreamEnded) codec_.reset();
            if (state == Unpacking::kGoesOn && input_ended && !room.empty()) fail("is cut short");
        }
        return buffer.size() - room.size();
    }

    [[noreturn]] static void fail(const std::string& how) {
        throw DamagedFile("the " + std::string(Codec::kName) + " data " + how);
    }

    std::unique_ptr<ByteSource> packed_;
    std::string input_ = std::string(kInputBytes, '\0');
    std::span<char> unread_;
    /// Null between two streams.
    std::unique_ptr<Codec> codec_;
};

}  // namespace

std::size_t ByteSource::read(std::span<char> buffer) {
    const std::size_t known = std::min(buffer.size(), peeked_.size());
    std::copy_n(peeked_.begin(), known, buffer.begin());
    peeked_.erase(0, known);
    return known == buffer.size() ? known : known + produce(buffer.subspan(known));
}

std::string_view ByteSource::peek(std::size_t size) {
    if (const std::size_t known = peeked_.size(); known < size) {
        peeked_.resize(size);
        peeked_.resize(known + produce(std::span(peeked_).subspan(known)));
    }
    return std::string_view(peeked_).substr(0, size);
}

void ByteSource::skip(std::uint64_t size) {
    const std::size_t known = std::min<std::uint64_t>(size, peeked_.size());
    peeked_.erase(0, known);
    if (size > known) pass_over(size - known);
}

void ByteSource::pass_over(std::uint64_t size) {
    std::string ignored(std::min<std::uint64_t>(size, kInputBytes), '\0');
    for (std::size_t count = 1; size > 0 && count > 0; size -= count) {
        count = produce(std::span(ignored).first(std::min<std::uint64_t>(size, ignored.size())));
    }
}

std::unique_ptr<ByteSource> unpack_gzip(std::unique_ptr<ByteSource> packed) {
    return std::make_unique<Unpacker<GzipCodec>>(std::move(packed));
}

std::unique_ptr<ByteSource> unpack_bzip2(std::unique_ptr<ByteSource> packed) {
    return std::make_unique<Unpacker<Bzip2Codec>>(std::move(packed));
}

}  // namespace roadcut
