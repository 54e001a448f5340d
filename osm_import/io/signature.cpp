#include "osm_import/io/signature.h"

#include <algorithm>
#include <array>
#include <string>

#include "osm_import/io/text.h"

namespace roadcut {
namespace {

struct Signature {
    std::size_t offset;
    std::string_view bytes;
    Content content;
};

constexpr std::array<Signature, 9> kSignatures{{
    {0, "\x1f\x8b\x08", Content::kGzip},
    {0, "\3757zXZ", Content::kXz},
    {0, "\x28\xb5\x2f\xfd", Content::kZstd},
    {0, "\x04\x22\x4d\x18", Content::kLz4},
    {0, "PK\x03\x04", Content::kZip},
    {0, "7z\xbc\xaf", Content::kSevenZip},
    {257, "ustar", Content::kTar},
    {0, "%%MatrixMarket", Content::kMatrixMarket},
    {0, "version https://git-lfs", Content::kGitLfsPointer},
}};

std::string_view from_offset(std::string_view text, std::size_t offset) {
    return text.substr(std::min(offset, text.size()));
}

/// "BZh" alone may begin a text, so the level and the mark of a first block, or of the end, must follow.
bool starts_like_bzip2(std::string_view start) {
    const std::string_view mark = from_offset(start, 4).substr(0, 6);
    return start.starts_with("BZh") &&
           (std::string_view("1AY&SY").starts_with(mark) || std::string_view("\x17rE8P\x90").starts_with(mark));
}

/// TNTP's "<NUMBER OF NODES> 24" is no tag, since each attribute of one has a value.
bool starts_like_xml(std::string_view text) {
    if (!text.starts_with('<')) return false;
    const std::string_view tag = trimmed(text.substr(0, text.find('>')));
    return tag.starts_with("<?") || tag.starts_with("<!") || contains(tag, "=") || tag.ends_with('/') ||
           !contains(tag, " ");
}

}  // namespace

Content content_of(std::string_view start) {
    start = start.substr(0, kSignatureBytes);
    for (const Signature& signature : kSignatures) {
        // A comment may hold any word, but no text file has such a word and zero bytes.
        if (signature.offset > 0 && start.find('\0') == std::string_view::npos) continue;
        if (from_offset(start, signature.offset).starts_with(signature.bytes)) return signature.content;
    }
    if (starts_like_bzip2(start)) return Content::kBzip2;
    if (!trimmed(start).starts_with('<')) return Content::kUnknown;

    const std::string markup = lower_case(start);
    if (contains(markup, "<html") || contains(markup, "<!doctype html")) return Content::kHtml;
    return starts_like_xml(trimmed(start)) ? Content::kXml : Content::kUnknown;
}

std::string_view why_unreadable(Content content) {
    switch (content) {
        case Content::kGzip:
            return "this is packed with gzip; unpack it with gunzip";
        case Content::kBzip2:
            return "this is packed with bzip2; unpack it with bunzip2";
        case Content::kXz:
            return "this is packed with xz; unpack it with unxz";
        case Content::kZstd:
            return "this is packed with zstd; unpack it with unzstd";
        case Content::kLz4:
            return "this is packed with lz4; unpack it with unlz4";
        case Content::kZip:
            return "this is a zip archive; unpack it with unzip";
        case Content::kSevenZip:
            return "this is a 7z archive; unpack it with '7z x'";
        case Content::kTar:
            return "this is a tar archive; unpack it with 'tar xf'";
        case Content::kHtml:
            return "this is an HTML page, as a failed download leaves it; download the file again";
        case Content::kGitLfsPointer:
            return "this is a Git LFS pointer; fetch the file with 'git lfs pull'";
        default:
            return {};
    }
}

}  // namespace roadcut
