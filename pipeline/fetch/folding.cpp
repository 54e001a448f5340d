#include "pipeline/fetch/folding.h"

#include <fmt/core.h>

#include "osm_import/common/options.h"
#include "osm_import/map_files.h"
#include "pipeline/support/signals.h"

namespace roadcut {
namespace {

/// A fold rewrites the extract, and the next import reads all of it. With daily changes, either limit is reached
/// after some months.
constexpr std::size_t kMostStoredChanges = 100;
constexpr std::uint64_t kExtractBytesPerChangeByte = 4;

}  // namespace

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
