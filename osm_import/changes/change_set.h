#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <utility>
#include <vector>

#include "osm_import/common/ids.h"
#include "osm_import/common/options.h"
#include "osm_import/read/objects.h"
#include "osm_import/read/values.h"

namespace roadcut::osm {

/// The objects of one change file, in its order.
struct ChangeContent {
    ByKind<ObjectTable> tables{};
    Timestamp newest_object = 0;

    /// Whether it has negative ids or deletes only what is unused. See apply_editor_changes().
    [[nodiscard]] bool is_an_editors() const;
};

ChangeContent read_change_content(const ChangeFile& file, const Monitor& monitor);

/// What a row of change files does in the end, with one entry for each object that they name.
///
/// Files apply one after the other. Within a file the highest version counts, and of equals the later. A change
/// takes effect unless the object is there in a higher version; after a deletion any version may return. A change
/// without a version always takes effect.
///
/// The entries are worked out as if the extract were empty. That is exact for any extract: its object stays while
/// the changes are older, and the first that is not is higher than all before it, so it takes effect either way. Hence
/// an entry replaces the extract's object if, and only if, its *reach*, the highest version among its changes, is at
/// least that object's version.
class ChangeSet {
  public:
    /// The entries of one kind, by ascending id.
    struct Entries {
        ObjectTable table;
        std::vector<OsmId> ids;
        std::vector<Version> reach;
        /// Whether the object's last change was ignored, since an earlier file has a higher version.
        std::vector<bool> is_overruled;
    };

    /// An object of a file, which has been appended to the table of its kind.
    struct NewChange {
        OsmId id = 0;
        std::size_t file = 0;
        Version reach = 0;
        std::size_t position = 0;

        auto operator<=>(const NewChange&) const = default;
    };

    ChangeSet() = default;
    ChangeSet(ByKind<Entries> entries, Timestamp newest_object)
        : entries_(std::move(entries)), newest_object_(newest_object) {}

    /// Adds the effect of further files, up to the first of an editor. Returns that and all after it.
    [[nodiscard]] std::span<const ChangeFile> apply(std::span<const ChangeFile> files, const Monitor& monitor);

    /// Takes one more file just as it is. Settling takes time for every entry, so it waits until they are needed.
    void add(const ChangeContent& content);
    void settle();

    [[nodiscard]] const Entries& entries(ObjectKind kind) const {
        assert(unsettled_[kind].empty());
        return entries_[kind];
    }
    [[nodiscard]] Timestamp newest_object() const { return newest_object_; }

  private:
    ByKind<Entries> entries_;
    ByKind<std::vector<NewChange>> unsettled_;
    std::size_t files_added_ = 0;
    Timestamp newest_object_ = 0;
};

}  // namespace roadcut::osm
