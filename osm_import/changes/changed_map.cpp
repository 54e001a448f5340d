#include "osm_import/changes/changed_map.h"

#include <vector>

#include "osm_import/changes/change_overlay.h"

namespace roadcut::osm {

void ChangedMap::read(Selection selection, const Monitor& monitor, const BatchHandler& on_batch) {
    std::vector<ChangeOverlay> overlays;
    overlays.reserve(changes_.size());
    // A way that a change makes a road may be newer in the extract, and no road there.
    std::vector<OsmId> ways(selection.ids[kWays].begin(), selection.ids[kWays].end());
    for (const ChangeSet& changes : changes_) {
        const std::vector<OsmId> changed = overlays.emplace_back(changes, selection).selected_ids(kWays);
        if (!selection.way_keys.empty()) ways.insert(ways.end(), changed.begin(), changed.end());
    }
    sort_distinct(ways);
    selection.ids[kWays] = ways;

    extracts_.read(selection, monitor, [&](std::size_t extract, const ObjectBatch& batch) {
        std::vector<Object> storage;
        const ObjectBatch rest = overlays[extract].without_replaced(batch, storage);
        if (!rest.objects.empty()) on_batch(rest);
    });
    std::vector<Object> storage;
    for (const ChangeOverlay& overlay : overlays) {
        for (const ObjectKind kind : kObjectKinds) for_each_part(overlay.additions(kind, storage), on_batch);
    }
}

}  // namespace roadcut::osm
