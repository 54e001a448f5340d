#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "osm_import/common/options.h"
#include "osm_import/read/map_format.h"
#include "osm_import/read/values.h"

// Extracts and change files as such, for a caller that keeps a map up to date. Every failure is an ImportError that
// names the file. Times are in seconds since 1970.
namespace roadcut::osm {

/// Reads few objects or none, so it is quick. Only a PBF tells more than a timestamp.
MapHeader read_header(const std::filesystem::path& extract);

/// The same from the first bytes of a PBF. Empty for any other bytes.
MapHeader header_in(std::string_view first_bytes);

/// Reads the whole file, so it refuses whatever is cut or damaged. Throws ImportCancelled once `cancel` is true.
void verify_extract(const std::filesystem::path& extract, const std::atomic<bool>* cancel = nullptr,
                    unsigned threads = 1);

struct ChangeSummary {
    std::uint64_t objects = 0;
    std::optional<std::int64_t> newest_timestamp;
};

/// Reads the whole file, so it refuses whatever an import would.
ChangeSummary inspect_change(const std::filesystem::path& file);

/// Whether the changes plainly belong to a far larger area than the extract, as the planet's do. It judges by a sample
/// of their nodes, and usually needs only the start of the extract. False if a file cannot be read.
bool reach_far_beyond(std::span<const ChangeFile> changes, const std::filesystem::path& extract);

/// Writes a PBF that imports like the extract with its changes, and returns once that is on the disk. It has every
/// object with its version, but no dates or authors. Throws ImportCancelled once `cancel` is true.
void fold_changes(const std::filesystem::path& extract, std::span<const ChangeFile> changes, const MapHeader& header,
                  const std::filesystem::path& output, const std::atomic<bool>* cancel = nullptr);

}  // namespace roadcut::osm
