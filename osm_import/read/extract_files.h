#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <vector>

#include "osm_import/read/osm_file.h"

namespace roadcut::osm {

/// Also gets the position of the batch's extract. May be called on several threads at once.
using ExtractBatchHandler = std::function<void(std::size_t, const ObjectBatch&)>;

/// The objects of some extracts, as they are before any changes.
class ObjectStore {
  public:
    virtual ~ObjectStore() = default;

    /// Hands over every copy of the selected objects, in no particular order. May throw UnexpectedOrder.
    virtual void read(const Selection& selection, const Monitor& monitor, const ExtractBatchHandler& on_batch) = 0;
};

/// The store that reads the files themselves.
class ExtractFiles final : public ObjectStore {
  public:
    ExtractFiles(std::span<const std::filesystem::path> files, unsigned threads)
        : files_(files.begin(), files.end()), threads_(threads) {}

    void read(const Selection& selection, const Monitor& monitor, const ExtractBatchHandler& on_batch) override;

    /// Whether a way may have several copies. Known after a pass that selects ways by their keys.
    [[nodiscard]] bool may_repeat_ways() const { return files_.size() > 1 || !files_.front().notes().way_ids_ascend; }

    [[nodiscard]] std::span<OsmFile> files() { return files_; }

  private:
    std::vector<OsmFile> files_;
    unsigned threads_;
};

}  // namespace roadcut::osm
