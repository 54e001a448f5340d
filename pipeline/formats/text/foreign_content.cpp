#include "pipeline/formats/text/foreign_content.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "pipeline/support/errors.h"

namespace roadcut {
namespace {

struct ForeignContent {
    std::size_t offset;
    std::string_view signature;
    std::string_view explanation;
};

constexpr std::array<ForeignContent, 11> kForeignContents{{
    {0, "\x1f\x8b\x08", "this is packed with gzip; unpack it with gunzip"},
    {0, "BZh", "this is packed with bzip2; unpack it with bunzip2"},
    {0, "\3757zXZ", "this is packed with xz; unpack it with unxz"},
    {0, "\x28\xb5\x2f\xfd", "this is packed with zstd; unpack it with unzstd"},
    {0, "PK\x03\x04", "this is a zip archive; unpack it with unzip"},
    {257, "ustar", "this is a tar archive; unpack it with 'tar xf'"},
    {6, "OSMHeader", "this is an OSM extract; make a graph of it with 'roadcut import'"},
    {0, "<?xml", "this is XML; if it is an OSM extract, make a graph of it with 'roadcut import'"},
    {0, "<", "this is a web page or XML, perhaps from a failed download; fetch the file again"},
    {0, "%%MatrixMarket", "this is a Matrix Market file; convert it to the METIS format"},
    {0, "version https://git-lfs", "this is a Git LFS pointer; fetch the file with 'git lfs pull'"},
}};

}  // namespace

void refuse_foreign_content(std::string_view start, std::string_view name) {
    for (const ForeignContent& content : kForeignContents) {
        // A comment may hold any word, but no text file has such a word and zero bytes.
        if (content.offset > 0 && start.find('\0') == std::string_view::npos) continue;
        if (start.substr(std::min(content.offset, start.size())).starts_with(content.signature)) {
            throw RunError(fmt::format("{}: {}", name, content.explanation));
        }
    }
}

}  // namespace roadcut
