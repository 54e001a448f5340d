#pragma once

#include <filesystem>
#include <string>

namespace roadcut {

/// Throws a RunError if EXTRACT.md5 or EXTRACT.sha256 exists and disagrees with the extract, whose SHA-256 is given.
/// They may be as md5sum, BSD's md5 or PowerShell write them. One with several checksums must name the extract.
void verify_checksum_files(const std::filesystem::path& extract, const std::string& sha256);

}  // namespace roadcut
