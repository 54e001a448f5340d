#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace roadcut {

/// Checksums are lower-case hexadecimal, as md5sum and sha256sum print them.
enum class Digest { kMd5, kSha256 };

struct FileChecksum {
    std::uint64_t bytes = 0;
    std::string sha256;

    bool operator==(const FileChecksum&) const = default;
};

std::string sha256_of_text(std::string_view text);

using TextSink = std::function<void(std::string_view)>;

/// Of all the text that `write` hands to its sink.
std::string sha256_of_pieces(const std::function<void(const TextSink&)>& write);

/// These two throw a RunError for anything but a regular file, and a ReadError if it cannot be read.
std::string digest_of_file(const std::filesystem::path& file, Digest digest);
FileChecksum checksum_of_file(const std::filesystem::path& file);

}  // namespace roadcut
