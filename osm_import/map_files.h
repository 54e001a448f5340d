#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "osm_import/errors.h"

// Extracts and change files as such, for a caller that keeps a map up to date. Every failure is an ImportError that
// names the file. Times are in seconds since 1970.
namespace roadcut::osm {

/// What a file says of the state of its map, and of the server that publishes the changes to it.
struct MapHeader {
    std::optional<std::int64_t> timestamp;
    /// Of the last change that the map includes.
    std::optional<std::uint64_t> sequence_number;
    std::string base_url;

    bool operator==(const MapHeader&) const = default;
};

/// Reads few objects or none, so it is quick. Only a PBF tells more than a timestamp.
MapHeader read_header(const std::filesystem::path& extract);

/// The same from the first bytes of a PBF. Empty for any other bytes.
MapHeader header_in(std::string_view first_bytes);

/// Reads the whole file, so it refuses whatever is cut or damaged. Throws ImportCancelled once `cancel` is true.
void verify_extract(const std::filesystem::path& extract, const std::atomic<bool>* cancel = nullptr,
                    unsigned threads = 1);

/// An osmChange file, plain, gzipped or bzipped.
struct ChangeFile {
    std::filesystem::path file;
    /// Differs for any two contents, as a checksum does. Only stored state needs it.
    std::string content_id;
};

/// All that is to be applied to one extract.
struct MapChanges {
    /// The oldest first.
    std::vector<ChangeFile> files;
    /// The state of the map after them, if a server tells it.
    std::optional<std::int64_t> timestamp;
};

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
