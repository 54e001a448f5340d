#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "osm_import/collect/road_map.h"
#include "osm_import/read/objects.h"

namespace roadcut::osm {

inline Revision revision_of(const Object& object) { return 2 * object.version + (object.deleted ? 1U : 0U); }

/// That an object exists in some revision, whatever its content.
struct ObjectCopy {
    OsmId id = 0;
    Revision revision = 0;

    auto operator<=>(const ObjectCopy&) const = default;
};

/// Quick for the few ascending runs that a sorted extract and its changes make.
template <typename Record, typename Less>
void sort_runs(std::vector<Record>& records, const Less& less) {
    constexpr int kMostMerges = 8;
    auto sorted_end = std::is_sorted_until(records.begin(), records.end(), less);
    for (int merges = 0; sorted_end != records.end(); ++merges) {
        if (merges == kMostMerges) std::sort(sorted_end, records.end(), less);
        const auto run_end = std::is_sorted_until(sorted_end, records.end(), less);
        std::inplace_merge(records.begin(), sorted_end, run_end, less);
        sorted_end = run_end;
    }
}

/// Leaves one record for each id, that of its newest copy, by ascending id. The newest copy may be one without a
/// record, such as a road that was deleted or became a ditch, so `copies` lists them all, sorted. `is_better` decides
/// among records of one revision, by their content, so that the order of a file never does.
template <typename Record, typename Better>
void keep_newest(std::vector<Record>& records, std::span<const ObjectCopy> copies, const Better& is_better) {
    sort_runs(records, [&](const Record& a, const Record& b) {
        if (a.id != b.id) return a.id < b.id;
        return a.revision != b.revision ? a.revision > b.revision : is_better(a, b);
    });
    const auto same_id = [](const Record& a, const Record& b) { return a.id == b.id; };
    records.erase(std::unique(records.begin(), records.end(), same_id), records.end());
    if (copies.empty()) return;
    std::erase_if(records, [&](const Record& record) {
        const auto newer = std::upper_bound(copies.begin(), copies.end(), ObjectCopy{record.id, record.revision});
        return newer != copies.end() && newer->id == record.id;
    });
}

}  // namespace roadcut::osm
