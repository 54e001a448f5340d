#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "osm_import/collect/road_map.h"

namespace roadcut::osm {

/// Keeps one record for each id, that of its newest copy, in whatever order the copies come. The newest copy may be
/// one without a record, such as a road that was deleted or became a ditch. Remembering all those would take memory
/// for every building, so a second pass looks for them, and only if ids can repeat at all.
template <typename Record>
class NewestVersions {
  public:
    /// In the first pass: every object of the kind is noted, and those of interest are added.
    void note(OsmId id) {
        if (last_id_ && id <= *last_id_) ids_may_repeat_ = true;
        last_id_ = id;
    }
    void add(Record record) { records_.push_back(std::move(record)); }

    [[nodiscard]] const std::vector<Record>& records() const { return records_; }
    [[nodiscard]] bool ids_may_repeat() const { return ids_may_repeat_; }

    /// Between the passes. `is_better` decides among copies of one revision, by their content.
    template <typename Better>
    void keep_newest(const Better& is_better) {
        if (ids_may_repeat_) {
            std::sort(records_.begin(), records_.end(), [&](const Record& a, const Record& b) {
                if (a.id != b.id) return a.id < b.id;
                return a.revision != b.revision ? a.revision > b.revision : is_better(a, b);
            });
            const auto same_id = [](const Record& a, const Record& b) { return a.id == b.id; };
            records_.erase(std::unique(records_.begin(), records_.end(), same_id), records_.end());
        }
        outdated_.assign(records_.size(), false);
    }

    /// In the second pass. Returns whether this copy has the revision of a record.
    bool compare(OsmId id, Revision revision) {
        const auto record = std::ranges::lower_bound(records_, id, {}, &Record::id);
        if (record == records_.end() || record->id != id) return false;
        if (revision > record->revision) outdated_[static_cast<std::size_t>(record - records_.begin())] = true;
        return revision == record->revision;
    }

    /// By ascending id.
    std::vector<Record> take() {
        const Record* first = records_.data();
        std::erase_if(records_,
                      [&](const Record& record) { return outdated_[static_cast<std::size_t>(&record - first)]; });
        return std::move(records_);
    }

  private:
    std::vector<Record> records_;
    std::vector<bool> outdated_;
    std::optional<OsmId> last_id_;
    bool ids_may_repeat_ = false;
};

}  // namespace roadcut::osm
