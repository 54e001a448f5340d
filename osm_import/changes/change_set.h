#pragma once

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
    };

    ChangeSet() = default;
    ChangeSet(ByKind<Entries> entries, Timestamp newest_object)
        : entries_(std::move(entries)), newest_object_(newest_object) {}

    /// Adds the effect of further files.
    void apply(std::span<const ChangeFile> files, const Monitor& monitor);

    [[nodiscard]] const Entries& entries(ObjectKind kind) const { return entries_[kind]; }
    [[nodiscard]] Timestamp newest_object() const { return newest_object_; }

  private:
    ByKind<Entries> entries_;
    Timestamp newest_object_ = 0;
};

}  // namespace roadcut::osm
