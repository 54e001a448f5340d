#pragma once

#include <span>

#include "osm_import/changes/change_set.h"
#include "osm_import/read/extract_files.h"

namespace roadcut::osm {

/// Extracts, each with its own changes. Both must outlive it.
class ChangedMap {
  public:
    /// There is one set for each extract.
    ChangedMap(ObjectStore& extracts, std::span<const ChangeSet> changes) : extracts_(extracts), changes_(changes) {}

    /// Hands over every copy of the selected objects, and perhaps some further ways, in no particular order.
    void read(Selection selection, const Monitor& monitor, const BatchHandler& on_batch);

  private:
    ObjectStore& extracts_;
    std::span<const ChangeSet> changes_;
};

}  // namespace roadcut::osm
