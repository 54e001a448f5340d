#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pipeline/fetch/extract_download.h"
#include "pipeline/fetch/replication_state.h"
#include "pipeline/publish/checksum.h"

namespace roadcut {

/// A file of a MapStore. It is named by its checksum, and so never changes.
struct StoredFile {
    std::string name;
    FileChecksum checksum;
};

/// map.json: an extract and the changes since, as they were fetched.
struct StoredMap {
    /// Where it all began: a download, or the user's file of this checksum.
    ServedVersion served;
    std::string origin_sha256;
    /// From the header of that file, without credentials. May be empty.
    std::string changes_url;

    /// Without a name, this is the user's file.
    StoredFile extract;
    /// In their order, and without the empty ones.
    std::vector<StoredFile> changes;
    MapPosition position;
    /// Whether a server has offered changes since that file came.
    bool is_located = false;
    /// Whether they were those of a far larger area. Once they are folded in, the extract no longer shows that.
    bool has_foreign_changes = false;
    /// When the server was last asked, in microseconds since 1970.
    std::int64_t checked = 0;
};

void write_stored_map(const StoredMap& map, const std::filesystem::path& file);

/// Throws NewerFormat, or a RunError if the file is damaged.
StoredMap read_stored_map(const std::filesystem::path& file);

}  // namespace roadcut
