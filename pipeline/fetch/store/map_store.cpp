#include "pipeline/fetch/store/map_store.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <nlohmann/json.hpp>
#include <set>
#include <stdexcept>

#include "osm_import/common/options.h"
#include "osm_import/io/output_file.h"
#include "osm_import/map_files.h"
#include "pipeline/fetch/http/partial_download.h"
#include "pipeline/stored/stored_json.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/names.h"
#include "pipeline/support/process.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

Json stored_file_json(const StoredFile& file) {
    return {{"name", file.name}, {"bytes", file.checksum.bytes}, {"sha256", file.checksum.sha256}};
}

StoredFile stored_file_from(const Json& json) {
    StoredFile file{json.at("name"), {json.at("bytes"), json.at("sha256")}};
    if (!file.name.empty() && folder_name_fault(file.name)) throw std::invalid_argument("it names a foreign file");
    return file;
}

/// A fold rewrites the extract, and the next import reads all of it. With daily changes, either limit is reached
/// after some months.
constexpr std::size_t kMostStoredChanges = 100;
constexpr std::uint64_t kExtractBytesPerChangeByte = 4;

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

void write_stored_map(const StoredMap& map, const std::filesystem::path& file) {
    Json content = {{"etag", map.served.validators.etag},
                    {"last_modified", map.served.validators.last_modified},
                    {"md5", map.served.md5},
                    {"origin_sha256", map.origin_sha256},
                    {"changes_url", map.changes_url},
                    {"extract", stored_file_json(map.extract)},
                    {"changes", Json::array()},
                    {"is_located", map.is_located},
                    {"checked", map.checked}};
    for (const StoredFile& change : map.changes) content["changes"].push_back(stored_file_json(change));
    if (map.position.sequence_number) content["sequence_number"] = *map.position.sequence_number;
    if (map.position.timestamp) content["timestamp"] = *map.position.timestamp;
    if (map.timestamp_lags) content["timestamp_lags"] = true;
    if (map.has_foreign_changes) content["has_foreign_changes"] = true;
    Json json = versioned_json();
    json["map"] = content;
    // A wrong digit in the number would skip changes for good.
    json["sha256"] = sha256_of_text(json_text(content));
    write_file(file, json_text(json));
}

StoredMap read_stored_map(const std::filesystem::path& file) {
    StoredMap map;
    read_stored_json(file, [&](const Json& json) {
        const Json& content = json.at("map");
        if (json.at("sha256") != sha256_of_text(json_text(content))) {
            throw std::invalid_argument("it doesn't match its checksum");
        }
        map.served = {{content.at("etag"), content.at("last_modified")}, content.at("md5")};
        content.at("origin_sha256").get_to(map.origin_sha256);
        content.at("changes_url").get_to(map.changes_url);
        map.extract = stored_file_from(content.at("extract"));
        for (const Json& change : content.at("changes")) map.changes.push_back(stored_file_from(change));
        if (content.contains("sequence_number")) {
            map.position.sequence_number = content.at("sequence_number").get<SequenceNumber>();
        }
        if (content.contains("timestamp")) map.position.timestamp = content.at("timestamp").get<std::int64_t>();
        content.at("is_located").get_to(map.is_located);
        map.timestamp_lags = content.value("timestamp_lags", false);
        map.has_foreign_changes = content.value("has_foreign_changes", false);
        content.at("checked").get_to(map.checked);
    });
    return map;
}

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

void fold_if_due(StoredMap& map, const MapStore& store, Fetcher& fetcher) {
    std::vector<osm::ChangeFile> changes;
    std::uint64_t bytes = 0;
    for (const StoredFile& change : map.changes) {
        changes.push_back({store.path_of(change), change.checksum.sha256});
        bytes += change.checksum.bytes;
    }
    if (changes.size() <= kMostStoredChanges && bytes * kExtractBytesPerChangeByte <= map.extract.checksum.bytes)
        return;

    fetcher.info(fmt::format("folding {} change files into the stored extract", changes.size()));
    const std::filesystem::path file = store.folder() / "folded.osm.pbf";
    try {
        std::filesystem::remove(file);
        osm::fold_changes(store.path_of(map.extract), changes,
                          {map.position.timestamp, map.position.sequence_number, map.changes_url}, file, &stop_flag());
    } catch (const osm::ImportError& error) {
        fetcher.warn(fmt::format("{}; the change files are kept instead", error.what()));
        return;
    }
    map.extract = store.adopt(file, ".extract");
    map.changes.clear();
}

}  // namespace roadcut
