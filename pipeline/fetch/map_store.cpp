#include "pipeline/fetch/map_store.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <set>

#include "osm_import/io/output_file.h"
#include "osm_import/map_files.h"
#include "pipeline/fetch/partial_download.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/signals.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

constexpr std::string_view kStoredMapName = "map.json";
/// Holds an empty file for each region that has this source.
constexpr std::string_view kStoreUsersName = "regions";
/// Lock files are never removed: two runs could then lock two files of one name.
constexpr std::string_view kWritingLockName = "writing.lock";
constexpr std::string_view kReadingLockName = "reading.lock";
/// 64 bits of a checksum tell the files of one folder apart.
constexpr std::size_t kDigitsInNames = 16;
constexpr double kSecondsBetweenLockTries = 0.05;

/// Empty if another holds the lock.
std::optional<File> try_to_lock(const fs::path& path, File::Lock lock) {
    File file(path, File::Mode::kUpdate);
    return file.try_lock(lock) ? std::optional(std::move(file)) : std::nullopt;
}

std::string store_name(const MapSource& source) {
    std::string identity = source.url ? source.url->identity() : fs::weakly_canonical(source.file).string();
    if (source.changes.server) identity += '\n' + source.changes.server->below("").identity();
    if (!source.changes.paths.empty()) identity += "\nlocal changes";
    constexpr std::size_t kLongestName = 60;
    const std::string name = source.url ? source.url->file_name() : source.file.filename().string();
    return name.substr(0, std::min(name.find('.'), kLongestName)) + '-' +
           sha256_of_text(identity).substr(0, kDigitsInNames);
}

}  // namespace

MapStore::MapStore(const fs::path& downloads, const MapSource& source)
    : folder_(downloads / store_name(source)), own_extract_(source.file) {}

fs::path MapStore::path_of(const StoredFile& file) const {
    return file.name.empty() ? own_extract_ : folder_ / file.name;
}

std::optional<StoredMap> MapStore::read() const {
    if (!fs::exists(folder_ / kStoredMapName)) return std::nullopt;
    return read_stored_map(folder_ / kStoredMapName);
}

void MapStore::require_whole(const StoredMap& map, FileFacts& facts) const {
    const auto require = [&](const StoredFile& file) {
        if (facts.checksum(path_of(file)) == file.checksum) return;
        throw RunError(fmt::format("{}: damaged: it doesn't match its checksum", path_of(file).string()));
    };
    require(map.extract);
    for (const StoredFile& change : map.changes) {
        require(change);
        // Each was read when it came, so another reading is due only once an import has failed.
        try {
            if (facts.is_blank()) osm::inspect_change(path_of(change));
        } catch (const osm::ImportError& error) {
            throw RunError(error.what());
        }
    }
}

void MapStore::begin_writing(const std::string& region, const std::function<void()>& on_waiting) {
    create_folders(folder_ / kStoreUsersName);
    for (bool first = true; !(writing_ = try_to_lock(folder_ / kWritingLockName, File::Lock::kAlone)); first = false) {
        if (first) on_waiting();
        sleep_unless_stopped(kSecondsBetweenLockTries);
    }
    File(folder_ / kStoreUsersName / region, File::Mode::kUpdate).close();
}

StoredFile MapStore::adopt(const fs::path& file, std::string_view suffix) const {
    assert(writing_);
    const FileChecksum checksum = checksum_of_file(file);
    StoredFile stored{checksum.sha256.substr(0, kDigitsInNames) + std::string(suffix), checksum};
    // Replacing a whole file would disturb those who read it.
    if (fs::exists(path_of(stored)) && checksum_of_file(path_of(stored)) == checksum) {
        fs::remove(file);
    } else {
        fs::rename(file, path_of(stored));
    }
    return stored;
}

void MapStore::commit(const StoredMap& map) const {
    assert(writing_);
    sync_folder(folder_);
    write_stored_map(map, folder_ / kStoredMapName);
    sync_folder(folder_);
}

void MapStore::end_writing() {
    assert(writing_);
    remove_unlisted_files();
    // Only a writer takes this lock for itself alone, so we get it.
    reading_ = try_to_lock(folder_ / kReadingLockName, File::Lock::kShared);
    writing_.reset();
}

void MapStore::remove_unlisted_files() const {
    const std::optional<File> alone = try_to_lock(folder_ / kReadingLockName, File::Lock::kAlone);
    if (!alone) return;
    std::set<std::string_view> kept{kStoredMapName, kStoreUsersName, kWritingLockName, kReadingLockName};
    if (fs::exists(folder_ / kPartialDownloadName)) kept.insert({kPartialDownloadName, kPartialDownloadNoteName});
    std::optional<StoredMap> map;
    try {
        map = read();
    } catch (const RunError&) {
        return;  // Nothing tells which files are needed.
    }
    if (map) {
        kept.insert(map->extract.name);
        for (const StoredFile& change : map->changes) kept.insert(change.name);
    }
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
        if (entry.is_regular_file() && !kept.contains(entry.path().filename().string())) fs::remove(entry);
    }
}

void MapStore::release_others(const fs::path& downloads, const std::string& region, std::span<const MapStore> in_use) {
    if (!fs::exists(downloads)) return;
    for (const fs::directory_entry& entry : fs::directory_iterator(downloads)) {
        const fs::path users = entry.path() / kStoreUsersName;
        const auto is_this = [&](const MapStore& store) { return store.folder_ == entry.path(); };
        if (!fs::exists(users / region) || std::any_of(in_use.begin(), in_use.end(), is_this)) continue;
        const std::optional<File> writing = try_to_lock(entry.path() / kWritingLockName, File::Lock::kAlone);
        if (!writing) continue;
        if (std::distance(fs::directory_iterator(users), fs::directory_iterator()) == 1) {
            fs::remove(entry.path() / kStoredMapName);
            fs::remove(entry.path() / kPartialDownloadName);
            MapStore(entry.path()).remove_unlisted_files();
        }
        fs::remove(users / region);
    }
}

}  // namespace roadcut
