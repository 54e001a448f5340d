#include "pipeline/nightly/region_map.h"

#include <fmt/core.h>

#include <algorithm>

#include "osm_import/io/output_file.h"
#include "osm_import/map_files.h"
#include "pipeline/fetch/changes/change_files.h"
#include "pipeline/fetch/store/file_facts.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

constexpr std::string_view kFileFactsName = ".checksums.json";
constexpr std::string_view kRoadStateName = ".roads";

}  // namespace

/// One extract with its changes.
struct RegionMap::Part {
    fs::path file;
    ExtractRecord record;
    osm::MapChanges changes;
    MapPosition position;
};

RegionMap::RegionMap(const RegionConfig& region, const FetchRules& rules, bool reread, Terminal& terminal)
    : region_(region), facts_(region.folder / kFileFactsName) {
    // A region of plain files is compared by content every night.
    const bool remembers = !region.urls.empty() || !region.changes.empty();
    if (!rules.dry_run && (reread || !remembers)) facts_.forget();
    for (const MapSource& source : region.sources()) add_source(source, rules, terminal);
    for (const fs::path& patch : region.patches) add_patch(patch);
    if (rules.dry_run) return;

    remove_unfinished_files(region.folder);
    if (remembers) facts_.save();
    MapStore::release_others(region.downloads_folder, region.name, stores_);
    if (!takes_changes_) {
        fs::remove_all(region.folder / kRoadStateName);
        return;
    }
    files_.state = {region.folder / kRoadStateName, {}};
    for (const ExtractRecord& record : records_) files_.state->extract_ids.push_back(record.checksum.sha256);
}

void RegionMap::add_source(const MapSource& source, const FetchRules& rules, Terminal& terminal) {
    Part part = source.url ? Part{} : users_extract(source.file);
    if (source.is_fetched()) {
        MapStore& store = stores_.emplace_back(region_.downloads_folder, source);
        Fetcher fetcher(region_.download, region_.name, terminal);
        const auto [map, news] = fetch_map(source, store, rules, facts_, fetcher);
        if (!news.empty()) news_ = news;
        if (source.url) part.record = {.name = source.url->file_name(), .url = source.url->shown()};
        if (map) {
            part.file = store.path_of(map->extract);
            part.record.checksum = map->extract.checksum;
            for (const StoredFile& change : map->changes) {
                part.changes.files.push_back({store.path_of(change), change.checksum.sha256});
            }
            part.position = map->position;
            part.changes.timestamp = map->position.timestamp;
            takes_changes_ = takes_changes_ || map->is_located;
        }
    }
    if (!source.changes.paths.empty() && news_.empty()) {
        add_users_changes(source.changes.paths, part);
        if (osm::reach_far_beyond(part.changes.files, part.file)) {
            terminal.warning(fmt::format("{}: {}", region_.name, kForeignChangesWarning));
        }
    }
    add_part(part);
}

RegionMap::Part RegionMap::users_extract(const fs::path& file) {
    if (!fs::exists(file)) {
        throw RunError(
            fmt::format("{}: there is no such file; fetch it, or correct 'extract', whose paths start at "
                        "the configuration's folder",
                        file.string()));
    }
    stamps_.emplace(file, file_stamp(file));
    const ExtractRecord record{.name = file.filename(), .checksum = facts_.checksum(file)};
    verify_checksum_files(file, facts_);
    const osm::MapHeader header = osm::read_header(file);
    return {file, record, {}, {header.sequence_number, header.timestamp}};
}

void RegionMap::add_users_changes(const std::vector<fs::path>& paths, Part& part) {
    takes_changes_ = true;
    const ChangeFiles found = find_change_files(paths, part.position.sequence_number, part.position.timestamp);
    for (const fs::path& file : found.files) {
        stamps_.emplace(file, file_stamp(file));
        const std::string sha256 = facts_.checksum(file).sha256;
        if (!facts_.is_empty_change(file)) part.changes.files.push_back({file, sha256});
    }
    part.changes.timestamp = found.timestamp;
    part.position.sequence_number = found.sequence_number;
    if (found.timestamp || !part.changes.files.empty()) part.position.timestamp = found.timestamp;
}

void RegionMap::add_part(const Part& part) {
    ExtractRecord& record = records_.emplace_back(part.record);
    record.sequence_number = part.position.sequence_number;
    record.change_count = part.changes.files.size();
    std::string ids;
    for (const osm::ChangeFile& change : part.changes.files) ids += change.content_id + '\n';
    if (!ids.empty()) record.changes_sha256 = sha256_of_text(ids);
    positions_.push_back(part.position);
    files_.extracts.push_back(part.file);
    files_.changes.push_back(part.changes);
}

void RegionMap::add_patch(const fs::path& file) {
    if (!fs::is_regular_file(file)) {
        throw RunError(
            fmt::format("{}: {}; correct 'patches', which names change files from the configuration's folder",
                        file.string(), fs::exists(file) ? "this is no file" : "there is no such file"));
    }
    stamps_.emplace(file, file_stamp(file));
    const std::string sha256 = checksum_of_file(file).sha256;
    patches_.push_back({file.filename(), sha256});
    files_.patches.push_back({file, sha256});
}

MapPosition RegionMap::position() const {
    if (positions_.size() == 1) return positions_.front();
    // An unknown timestamp is less than any other.
    return {std::nullopt, std::ranges::min(positions_, std::less<>(), &MapPosition::timestamp).timestamp};
}

void RegionMap::require_unchanged() const {
    for (const auto& [file, stamp] : stamps_) {
        if (file_stamp(file) == stamp) continue;
        throw RunError(
            fmt::format("{}: the file changed while it was read; build again once it is complete", file.string()));
    }
}

}  // namespace roadcut
