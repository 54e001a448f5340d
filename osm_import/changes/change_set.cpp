#include "osm_import/changes/change_set.h"

#include <algorithm>
#include <cassert>
#include <limits>
#include <tuple>
#include <utility>

#include "osm_import/read/osm_file.h"

namespace roadcut::osm {
namespace {

Version reach_of(const Object& change) {
    return change.version == 0 ? std::numeric_limits<Version>::max() : change.version;
}

/// An object of a change file, which has been appended to the table of its kind.
struct NewChange {
    OsmId id = 0;
    std::size_t file = 0;
    Version reach = 0;
    std::size_t position = 0;

    auto operator<=>(const NewChange&) const = default;
};

/// Leaves, of each object, the change that counts in each file, in the order of the files.
void keep_highest_of_each_file(std::vector<NewChange>& changes) {
    std::sort(changes.begin(), changes.end());
    const auto same_file = [](const NewChange& a, const NewChange& b) { return a.id == b.id && a.file == b.file; };
    changes.erase(changes.begin(), std::unique(changes.rbegin(), changes.rend(), same_file).base());
}

void merge_changes(std::vector<NewChange> changes, ChangeSet::Entries& entries) {
    keep_highest_of_each_file(changes);
    std::vector<Object>& objects = entries.table.arrays.objects;
    const std::vector<Object> old_objects = std::exchange(objects, {});
    const std::vector<Version> old_reach = std::exchange(entries.reach, {});
    std::size_t old = 0;
    const auto keep_old_up_to = [&](OsmId id) {
        for (; old < old_reach.size() && old_objects[old].id <= id; ++old) {
            objects.push_back(old_objects[old]);
            entries.reach.push_back(old_reach[old]);
        }
    };
    for (const NewChange& change : changes) {
        keep_old_up_to(change.id);
        if (objects.empty() || objects.back().id != change.id) {
            objects.push_back(old_objects[change.position]);
            entries.reach.push_back(change.reach);
        } else if (objects.back().deleted || change.reach >= objects.back().version) {
            objects.back() = old_objects[change.position];
            entries.reach.back() = std::max(entries.reach.back(), change.reach);
        }
    }
    keep_old_up_to(std::numeric_limits<OsmId>::max());

    entries.ids.clear();
    for (const Object& object : objects) entries.ids.push_back(object.id);
    assert(std::ranges::adjacent_find(entries.ids, std::greater_equal()) == entries.ids.end());
}

}  // namespace

void ChangeSet::apply(std::span<const ChangeFile> files, const Monitor& monitor) {
    ByKind<std::vector<NewChange>> changes;
    for (std::size_t index = 0; index < files.size(); ++index) {
        OsmFile file(files[index].file, FileRole::kChanges);
        file.read(Selection::everything(), 1, monitor.step(index, files.size()), [&](const ObjectBatch& batch) {
            ObjectTable& table = entries_[batch.kind].table;
            for (const Object& object : batch.objects) {
                changes[batch.kind].push_back({object.id, index, reach_of(object), table.arrays.objects.size()});
                table.add_copy(batch, object);
            }
        });
        newest_object_ = std::max(newest_object_, file.notes().newest_object);
    }
    for (const ObjectKind kind : kObjectKinds) {
        if (!changes[kind].empty()) merge_changes(std::move(changes[kind]), entries_[kind]);
    }
}

}  // namespace roadcut::osm
