#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

#include "pipeline/fetch/file_facts.h"

namespace roadcut {

/// The checksum of so many digits that a text gives for a file, in lower case. The text may be as md5sum, BSD's md5
/// or PowerShell write it. One with several checksums must name the file.
std::optional<std::string> stated_checksum(const std::string& text, const std::string& file_name, std::size_t digits);

/// Throws a RunError if EXTRACT.md5 or EXTRACT.sha256 exists and disagrees with the extract.
void verify_checksum_files(const std::filesystem::path& extract, FileFacts& facts);

}  // namespace roadcut
