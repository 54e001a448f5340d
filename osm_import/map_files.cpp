#include "osm_import/map_files.h"

#include "osm_import/read/osm_file.h"

namespace roadcut::osm {

MapHeader read_header(const std::filesystem::path& extract) {
    OsmFile file(extract);
    file.read_header();
    return file.notes().header;
}

void verify_extract(const std::filesystem::path& extract, const std::atomic<bool>* cancel, unsigned threads) {
    ImportOptions options;
    options.cancel = cancel;
    OsmFile(extract).read(Selection::everything(), threads, Monitor(options), [](const ObjectBatch& /*batch*/) {});
}

ChangeSummary inspect_change(const std::filesystem::path& file) {
    ChangeSummary summary;
    OsmFile changes(file, FileRole::kChanges);
    changes.read(Selection::everything(), 1, Monitor(),
                 [&](const ObjectBatch& batch) { summary.objects += batch.objects.size(); });
    if (changes.notes().newest_object != 0) summary.newest_timestamp = changes.notes().newest_object;
    return summary;
}

}  // namespace roadcut::osm
