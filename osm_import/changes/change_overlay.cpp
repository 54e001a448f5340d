#include "osm_import/changes/change_overlay.h"

namespace roadcut::osm {

ChangeOverlay::ChangeOverlay(const ChangeSet& changes, const Selection& selection) : changes_(changes) {
    for (const ObjectKind kind : kObjectKinds) {
        if (!selection.needs(kind)) continue;
        const ObjectBatch entries = changes.entries(kind).table.view(kind);
        is_outdated_[kind] = std::vector<std::atomic<bool>>(entries.objects.size());
        IdCursor listed(selection.ids[kind]);
        KeyMatcher keys(selection.way_keys, entries.strings);
        for (std::size_t i = 0; i < entries.objects.size(); ++i) {
            const Object& entry = entries.objects[i];
            if (entry.deleted) continue;
            if (selection.all[kind] || listed.seek(entry.id) ||
                (kind == kWays && keys.matches_any(entries.tags_of(entry)))) {
                selected_[kind].push_back(i);
            }
        }
    }
}

std::vector<OsmId> ChangeOverlay::selected_ids(ObjectKind kind) const {
    std::vector<OsmId> ids;
    ids.reserve(selected_[kind].size());
    for (const std::size_t entry : selected_[kind]) ids.push_back(changes_.entries(kind).ids[entry]);
    return ids;
}

ObjectBatch ChangeOverlay::without_replaced(ObjectBatch batch, std::vector<Object>& storage) {
    const ChangeSet::Entries& entries = changes_.entries(batch.kind);
    if (entries.ids.empty()) return batch;
    IdCursor changed(entries.ids);
    storage.clear();
    storage.reserve(batch.objects.size());
    for (const Object& object : batch.objects) {
        if (changed.seek(object.id)) {
            if (entries.reach[changed.position()] >= object.version) continue;
            is_outdated_[batch.kind][changed.position()] = true;
        }
        storage.push_back(object);
    }
    batch.objects = storage;
    return batch;
}

ObjectBatch ChangeOverlay::additions(ObjectKind kind, std::vector<Object>& storage) const {
    ObjectBatch batch = changes_.entries(kind).table.view(kind);
    storage.clear();
    for (const std::size_t entry : selected_[kind]) {
        if (!is_outdated_[kind][entry]) storage.push_back(batch.objects[entry]);
    }
    batch.objects = storage;
    return batch;
}

}  // namespace roadcut::osm
