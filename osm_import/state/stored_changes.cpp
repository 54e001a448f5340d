#include <algorithm>
#include <cassert>
#include <optional>
#include <string>
#include <utility>

#include "osm_import/read/pbf/blob.h"
#include "osm_import/read/pbf/block_decoder.h"
#include "osm_import/state/state_file.h"

// The file has the ids of the change files and the time of their newest object. Then, for each kind, come the number
// of entries, their reaches, and their objects as PBF blocks.
namespace roadcut::osm {
namespace {

std::filesystem::path changes_file(const std::filesystem::path& folder, std::size_t extract) {
    return folder / ("changes-" + std::to_string(extract));
}

void store_changes(const ChangeSet& changes, std::span<const ChangeFile> files, const std::filesystem::path& path) {
    StateWriter writer;
    writer.add_number(files.size());
    for (const ChangeFile& file : files) writer.add_text(file.content_id);
    writer.add_number(changes.newest_object());
    for (const ObjectKind kind : kObjectKinds) {
        const ChangeSet::Entries& entries = changes.entries(kind);
        writer.add_number(entries.reach.size());
        for (const Version reach : entries.reach) writer.add_number(reach);
        for_each_part(entries.table.view(kind),
                      [&](const ObjectBatch& part) { writer.add_text(pbf::encode_block(part)); });
    }
    writer.commit(path);
}

ChangeSet::Entries load_entries(StateReader& reader) {
    ChangeSet::Entries entries;
    entries.reach.resize(reader.number());
    for (Version& reach : entries.reach) reach = reader.number<Version>();
    pbf::BlockDecoder decoder;
    while (entries.ids.size() < entries.reach.size()) {
        decoder.decode(reader.text(), Selection::everything(), pbf::Survey::kNothing, [&](const ObjectBatch& batch) {
            for (const Object& object : batch.objects) {
                entries.table.add_copy(batch, object);
                entries.ids.push_back(object.id);
            }
        });
    }
    return entries;
}

/// Returns the number of leading files whose effect was stored, and is now in `changes`.
std::size_t load_changes(const std::filesystem::path& path, std::span<const ChangeFile> files, ChangeSet& changes) {
    std::optional<StateReader> reader = StateReader::open(path);
    const std::size_t count = reader ? reader->number() : 0;
    if (!reader || count > files.size()) return 0;
    for (const ChangeFile& file : files.first(count)) {
        if (reader->text() != file.content_id) return 0;
    }
    const auto newest_object = reader->number<Timestamp>();
    ByKind<ChangeSet::Entries> entries;
    for (const ObjectKind kind : kObjectKinds) entries[kind] = load_entries(*reader);
    changes = ChangeSet(std::move(entries), newest_object);
    return count;
}

}  // namespace

ChangeSet update_stored_changes(const std::filesystem::path& folder, std::size_t extract,
                                std::span<const ChangeFile> files, const Monitor& monitor) {
    assert(std::ranges::none_of(files, [](const ChangeFile& file) { return file.content_id.empty(); }));
    const std::filesystem::path path = changes_file(folder, extract);
    ChangeSet changes;
    std::size_t stored = 0;
    try {
        stored = load_changes(path, files, changes);
    } catch (const DamagedState& damage) {
        monitor.warn(std::string(damage.what()) + ", so it is made again");
    }
    if (stored == 0) remove_state_file(path);
    if (stored == files.size()) return changes;
    changes.apply(files.subspan(stored), monitor);
    store_changes(changes, files, path);
    return changes;
}

void remove_stored_changes_from(const std::filesystem::path& folder, std::size_t first_extract) {
    std::error_code ignored;
    for (const std::filesystem::directory_entry& file : std::filesystem::directory_iterator(folder, ignored)) {
        const std::string name = file.path().stem().string();
        const std::optional<std::int64_t> extract = parse_integer(name.substr(name.find('-') + 1));
        if (name.starts_with("changes-") && extract >= static_cast<std::int64_t>(first_extract)) {
            remove_state_file(folder / name);
        }
    }
}

}  // namespace roadcut::osm
