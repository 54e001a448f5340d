#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace roadcut {

/// What a file is, by its first bytes.
enum class Content : std::uint8_t {
    kUnknown,
    // ByteStream unpacks these two.
    kGzip,
    kBzip2,
    // Of no use to any of our readers.
    kXz,
    kZstd,
    kLz4,
    kZip,
    kSevenZip,
    kTar,
    kHtml,
    kGitLfsPointer,
    // Others.
    kXml,
    kMatrixMarket,
};

/// So many bytes tell every content, unless long comments come first.
inline constexpr std::size_t kSignatureBytes = 4096;

/// Text is recognised in UTF-8, so look at the bytes first and then at what TextStream makes of them.
Content content_of(std::string_view start);

/// Such as "this is packed with xz; unpack it with unxz". Empty unless the content is packed, a web page or a
/// pointer, for which the remedy is the same whatever file was expected.
std::string_view why_unreadable(Content content);

}  // namespace roadcut
