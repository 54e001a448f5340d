#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "osm_import/input/input_error.h"
#include "pipeline/support/errors.h"

namespace roadcut {

/// Runs work on the input layer, and turns its errors into a RunError that begins with the file's name.
template <typename Work>
auto naming_file(std::string_view name, Work work) {
    try {
        return work();
    } catch (const osm::InputError& error) {
        throw RunError(std::string(name) + ": " + error.what());
    }
}

/// For manifests and lists of checksums, which have a few kilobytes.
inline constexpr std::size_t kLargestRecordBytes = std::size_t{8} << 20U;

/// A whole text, however it was saved or packed: see osm::TextStream. Bytes that are no UTF-8 pass as they are.
/// Throws a RunError that names the file, also for an archive or a web page.
std::string read_text_file(const std::filesystem::path& path, std::size_t max_bytes = kLargestRecordBytes);

/// The same for bytes in memory.
std::string decode_text(std::string_view bytes, std::string_view name, std::size_t max_bytes = kLargestRecordBytes);

}  // namespace roadcut
