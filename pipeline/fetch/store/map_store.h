#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "osm_import/io/file.h"
#include "pipeline/fetch/changes/replication_state.h"
#include "pipeline/fetch/http/fetcher.h"
#include "pipeline/fetch/store/extract_download.h"
#include "pipeline/fetch/store/file_facts.h"
#include "pipeline/fetch/store/map_source.h"
#include "pipeline/stored/checksum.h"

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
    /// Whether the timestamp is that of an earlier number, since the server has dated this one in the future.
    bool timestamp_lags = false;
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

/// The folder that holds what was fetched for one source, for all regions and processes that have that source.
///
/// map.json lists the files that make up the map. A writer adds files and then replaces map.json, so after a kill it
/// lists the old map or the new one. Files that it doesn't list are removed once nobody reads the folder.
class MapStore {
  public:
    /// Touches nothing on disk.
    MapStore(const std::filesystem::path& downloads, const MapSource& source);

    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
    [[nodiscard]] std::filesystem::path path_of(const StoredFile& file) const;

    /// Empty if nothing is stored. Throws NewerFormat, or a RunError if map.json is damaged.
    [[nodiscard]] std::optional<StoredMap> read() const;
    /// Throws a RunError if a file is absent, is not as it was stored, or cannot be applied.
    void require_whole(const StoredMap& map, FileFacts& facts) const;

    /// Waits until no other process writes here, and notes that the region uses this folder.
    void begin_writing(const std::string& region, const std::function<void()>& on_waiting);
    /// Renames a synced file in this folder after its checksum.
    [[nodiscard]] StoredFile adopt(const std::filesystem::path& file, std::string_view suffix) const;
    void commit(const StoredMap& map) const;
    /// Lets the next writer in. The files of the committed map stay for as long as this object does.
    void end_writing();

    /// Takes the region's note from every folder but those in use, and empties a folder that no region needs any more.
    static void release_others(const std::filesystem::path& downloads, const std::string& region,
                               std::span<const MapStore> in_use);

  private:
    explicit MapStore(std::filesystem::path folder) : folder_(std::move(folder)) {}
    void remove_unlisted_files() const;

    std::filesystem::path folder_;
    /// The user's file, if the source has one.
    std::filesystem::path own_extract_;
    std::optional<File> writing_;
    std::optional<File> reading_;
};

/// Keeps a store from growing for ever: once the changes are many or large, they are written into a new extract,
/// which takes their place in `map`. If that fails, as on a full disk, it warns and leaves the map as it was.
void fold_if_due(StoredMap& map, const MapStore& store, Fetcher& fetcher);

}  // namespace roadcut
