#pragma once

#include <atomic>
#include <vector>

#include "osm_import/changes/change_set.h"
#include "osm_import/read/selection.h"

namespace roadcut::osm {

/// Lays a set of changes over one pass through their extract. The set must outlive it.
class ChangeOverlay {
  public:
    ChangeOverlay(const ChangeSet& changes, const Selection& selection);

    /// The changed objects that the pass selects. Their copies in the extract must go through without_replaced().
    [[nodiscard]] std::vector<OsmId> selected_ids(ObjectKind kind) const;

    /// The batch less what the changes replace or delete, using `storage` if need be. For several threads at once.
    ObjectBatch without_replaced(ObjectBatch batch, std::vector<Object>& storage);

    /// After the extract's batches: the selected objects that come from the changes, by ascending id, using `storage`.
    /// Deleted ones are left out, so that they don't hide the copy in a neighbouring extract.
    ObjectBatch additions(ObjectKind kind, std::vector<Object>& storage) const;

  private:
    const ChangeSet& changes_;
    /// Positions among the entries.
    ByKind<std::vector<std::size_t>> selected_;
    /// For each entry, whether the extract has a newer object.
    ByKind<std::vector<std::atomic<bool>>> is_outdated_;
};

}  // namespace roadcut::osm
