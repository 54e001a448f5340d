#include "osm_import/changes/editor_changes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "osm_import/read/osm_file.h"
#include "osm_import/read/pbf/blob.h"

namespace roadcut::osm {
namespace {

/// Each kind counts its ids by itself.
using ObjectName = std::pair<ObjectKind, OsmId>;
using ObjectNames = std::set<ObjectName>;

/// Of the object's ref at this position.
ObjectName name_of_ref(const ObjectBatch& batch, const Object& object, std::size_t ref) {
    return {batch.kind == kWays ? kNodes : batch.roles_of(object)[ref].kind, batch.refs_of(object)[ref]};
}

/// Calls `visit(kind, id)` for each id and each ref, which it may change.
template <typename Visit>
void for_each_id(ChangeContent& content, const Visit& visit) {
    for (const ObjectKind kind : kObjectKinds) {
        ObjectArrays& arrays = content.tables[kind].arrays;
        for (Object& object : arrays.objects) visit(kind, object.id);
        for (std::size_t ref = 0; ref < arrays.refs.size(); ++ref)
            visit(kind == kWays ? kNodes : arrays.roles[ref].kind, arrays.refs[ref]);
    }
}

void add_names_with(Intent intent, const ChangeContent& content, ObjectNames& names) {
    for (const ObjectKind kind : kObjectKinds) {
        for (const Object& object : content.tables[kind].arrays.objects) {
            if (object.intent == intent) names.emplace(kind, object.id);
        }
    }
}

/// Gives the objects that editors have made ids that no others have.
class NewObjectIds {
  public:
    /// `of_extracts` has their negative ids.
    explicit NewObjectIds(ByKind<std::vector<OsmId>> of_extracts) : of_extracts_(std::move(of_extracts)) {
        for (std::vector<OsmId>& ids : of_extracts_) sort_distinct(ids);
    }

    void rename(ChangeContent& content, const std::filesystem::path& file, const Monitor& monitor) {
        // A file that is given for several extracts must make the same objects in each.
        std::string bytes;
        for (const ObjectKind kind : kObjectKinds) {
            for_each_part(content.tables[kind].view(kind),
                          [&](const ObjectBatch& part) { bytes += pbf::encode_block(part); });
        }
        const auto [known, is_new] = renamings_.try_emplace(std::move(bytes));
        Renaming& renaming = known->second;
        if (is_new) renaming = choose_ids(content, file, monitor);
        for_each_id(content, [&](ObjectKind kind, OsmId& id) {
            if (const auto found = renaming.find({kind, id}); found != renaming.end()) id = found->second;
        });
    }

  private:
    using Renaming = std::map<ObjectName, OsmId>;

    [[nodiscard]] bool is_in_extract(ObjectName name) const {
        return std::ranges::binary_search(of_extracts_[name.first], name.second);
    }

    /// False if the id is not free.
    bool take(ObjectName name) { return !is_in_extract(name) && taken_.insert(name).second; }

    Renaming choose_ids(ChangeContent& content, const std::filesystem::path& file, const Monitor& monitor) {
        ObjectNames created;
        add_names_with(Intent::kCreate, content, created);
        ObjectNames own;
        for_each_id(content, [&](ObjectKind kind, OsmId id) {
            if (id < 0 && (created.contains({kind, id}) || !is_in_extract({kind, id}))) own.emplace(kind, id);
        });
        Renaming renaming;
        for (const ObjectName& name : own) {
            if (!take(name)) renaming.emplace(name, 0);
        }
        OsmId not_created = 0;
        for (auto& [name, id] : renaming) {
            do {
                id = --last_tried_[name.first];
            } while (!take({name.first, id}));
            if (!created.contains(name)) not_created = name.second;
        }
        if (not_created != 0) {
            monitor.warn(
                fmt::format("{}: it uses the id {} without creating it. A negative id belongs to its own file, so this "
                            "is not the object of another change file; to change that, edit the file that creates it",
                            file.string(), not_created));
        }
        return renaming;
    }

    ByKind<std::vector<OsmId>> of_extracts_;
    ObjectNames taken_;
    ByKind<OsmId> last_tried_{};
    /// By the content of the file.
    std::map<std::string, Renaming> renamings_;
};

/// A way or a relation of an extract, and an object that it uses.
struct ObjectUse {
    ObjectName user;
    Version version_of_user = 0;
    ObjectName used;
};

/// Calls `found` for each use of one of the objects.
template <typename Found>
void find_uses(const ObjectBatch& batch, const ObjectNames& objects, const Found& found) {
    for (const Object& user : batch.objects) {
        for (std::size_t ref = 0; ref < user.ref_count && !user.deleted; ++ref) {
            const ObjectName used = name_of_ref(batch, user, ref);
            if (objects.contains(used)) found(ObjectUse{{batch.kind, user.id}, user.version, used});
        }
    }
}

/// Those of the objects that nothing uses in the extract with these changes.
ObjectNames unused_among(const ObjectNames& objects, std::span<const ObjectUse> in_extract, const ChangeSet& changes) {
    ObjectNames unused = objects;
    for (const ObjectUse& use : in_extract) {
        const ChangeSet::Entries& entries = changes.entries(use.user.first);
        IdCursor changed(entries.ids);
        if (!changed.seek(use.user.second) || entries.reach[changed.position()] < use.version_of_user)
            unused.erase(use.used);
    }
    for (const ObjectKind kind : {kWays, kRelations}) {
        find_uses(changes.entries(kind).table.view(kind), objects,
                  [&](const ObjectUse& use) { unused.erase(use.used); });
    }
    return unused;
}

/// The file's objects for which `is_wanted(kind, object)` holds.
template <typename Test>
ChangeContent part_of_content(const ChangeContent& content, const Test& is_wanted) {
    ChangeContent part{.newest_object = content.newest_object};
    for (const ObjectKind kind : kObjectKinds) {
        const ObjectBatch batch = content.tables[kind].view(kind);
        for (const Object& object : batch.objects) {
            if (is_wanted(kind, object)) part.tables[kind].add_copy(batch, object);
        }
    }
    return part;
}

void add_sparing_what_is_used(const ChangeContent& content, std::span<const ObjectUse> in_extract, ChangeSet& changes) {
    ObjectNames waiting;
    add_names_with(Intent::kDeleteIfUnused, content, waiting);
    changes.add(part_of_content(
        content, [](ObjectKind /*kind*/, const Object& object) { return object.intent != Intent::kDeleteIfUnused; }));
    // A relation that goes may leave a way unused, and that way its nodes.
    while (!waiting.empty()) {
        changes.settle();
        const ObjectNames unused = unused_among(waiting, in_extract, changes);
        if (unused.empty()) return;
        changes.add(part_of_content(content, [&](ObjectKind kind, const Object& object) {
            return object.intent == Intent::kDeleteIfUnused && unused.contains({kind, object.id});
        }));
        for (const ObjectName& name : unused) waiting.erase(name);
    }
}

/// A change without a version always takes effect. And a patch's dates are not the map's.
ChangeContent read_patch(const ChangeFile& file, const Monitor& monitor) {
    ChangeContent patch = read_change_content(file, monitor);
    patch.newest_object = 0;
    for (ObjectTable& table : patch.tables) {
        for (Object& object : table.arrays.objects) object.version = 0;
    }
    return patch;
}

}  // namespace

void apply_editor_changes(std::span<const std::filesystem::path> extracts,
                          std::span<const std::span<const ChangeFile>> files, std::span<const ChangeFile> patches,
                          std::span<ChangeSet> change_sets, unsigned threads, const Monitor& monitor) {
    assert(files.size() == extracts.size() && change_sets.size() == extracts.size());
    std::vector<std::vector<std::pair<std::filesystem::path, ChangeContent>>> contents(extracts.size());
    bool needs_the_map = false;
    for (std::size_t i = 0; i < extracts.size(); ++i) {
        const Monitor start = monitor.part(0, 0);
        for (const ChangeFile& file : files[i]) contents[i].emplace_back(file.file, read_change_content(file, start));
        for (const ChangeFile& patch : patches) contents[i].emplace_back(patch.file, read_patch(patch, start));
        for (const auto& [file, content] : contents[i]) needs_the_map = needs_the_map || content.is_an_editors();
    }

    std::vector<std::vector<ObjectUse>> uses(extracts.size());
    ByKind<std::vector<OsmId>> negative_ids;
    for (std::size_t i = 0; i < extracts.size() && needs_the_map; ++i) {
        const Monitor step = monitor.step(i, extracts.size());
        ObjectNames to_delete;
        for (const auto& [file, content] : contents[i]) add_names_with(Intent::kDeleteIfUnused, content, to_delete);
        std::mutex mutex;
        OsmFile(extracts[i]).read(Selection::everything(), threads, step, [&](const ObjectBatch& batch) {
            const std::scoped_lock lock(mutex);
            for (const Object& object : batch.objects) {
                if (object.id < 0) negative_ids[batch.kind].push_back(object.id);
            }
            if (!to_delete.empty()) find_uses(batch, to_delete, [&](const ObjectUse& use) { uses[i].push_back(use); });
        });
    }

    NewObjectIds new_ids(std::move(negative_ids));
    for (std::size_t i = 0; i < extracts.size(); ++i) {
        for (auto& [file, unapplied] : contents[i]) {
            monitor.reached(1);
            ChangeContent content = std::move(unapplied);
            if (content.is_an_editors()) new_ids.rename(content, file, monitor);
            add_sparing_what_is_used(content, uses[i], change_sets[i]);
        }
        change_sets[i].settle();
    }
}

}  // namespace roadcut::osm
