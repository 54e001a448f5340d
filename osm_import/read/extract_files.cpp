#include "osm_import/read/extract_files.h"

#include <utility>

namespace roadcut::osm {

void ExtractFiles::read(const Selection& selection, const Monitor& monitor, const ExtractBatchHandler& on_batch) {
    double total = 0;
    for (const OsmFile& file : files_) total += static_cast<double>(file.size());
    double done = 0;
    for (std::size_t extract = 0; extract < files_.size(); ++extract) {
        const double before = std::exchange(done, done + static_cast<double>(files_[extract].size()));
        files_[extract].read(selection, threads_, monitor.part(before / total, done / total),
                             [&](const ObjectBatch& batch) { on_batch(extract, batch); });
    }
}

}  // namespace roadcut::osm
