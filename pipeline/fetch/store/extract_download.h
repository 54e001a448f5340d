#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "osm_import/map_files.h"
#include "pipeline/fetch/http/fetcher.h"

namespace roadcut {

/// What tells whether a server still has the file that we downloaded.
struct ServedVersion {
    Validators validators;
    std::string md5;
};

struct DownloadedExtract {
    /// Whole, synced, and an OSM file. The caller renames or removes it.
    std::filesystem::path file;
    ServedVersion version;
};

/// Downloads an extract into a folder, going on where an earlier try or run was cut, and compares it with the .md5
/// beside it, if the server has one. Empty if the server still has the `known` version. Throws a RunError.
std::optional<DownloadedExtract> download_extract(Fetcher& fetcher, const Address& address, const ServedVersion& known,
                                                  const std::filesystem::path& folder);

/// Asks without downloading. True also if the server doesn't tell.
bool may_have_changed(Fetcher& fetcher, const Address& address, const ServedVersion& known);

/// Downloads only the start of an extract. Empty unless that is a PBF.
osm::MapHeader served_header(Fetcher& fetcher, const Address& address);

}  // namespace roadcut
