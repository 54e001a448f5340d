#include <algorithm>
#include <utility>
#include <vector>

#include "osm_import/changes/editor_changes.h"
#include "osm_import/changes/patch_review.h"
#include "osm_import/collect/collector.h"
#include "osm_import/io/output_file.h"
#include "osm_import/state/road_cache.h"
#include "osm_import/state/state_file.h"

namespace roadcut::osm {
namespace {

MapDate date_of(const FileNotes& extract, const MapChanges& changes, const ChangeSet& change_set) {
    if (changes.timestamp) return {changes.timestamp, true};
    const Timestamp own = extract.header.timestamp.value_or(extract.newest_object);
    if (change_set.newest_object() > own) return {change_set.newest_object(), false};
    return own == 0 ? MapDate() : MapDate{own, extract.header.timestamp.has_value()};
}

MapDate oldest_date(ExtractFiles& extracts, const ImportOptions& options, std::span<const ChangeSet> change_sets) {
    MapDate oldest;
    for (std::size_t i = 0; i < change_sets.size(); ++i) {
        const MapDate date = date_of(extracts.files()[i].notes(), options.changes[i], change_sets[i]);
        if (date.timestamp && (!oldest.timestamp || date.timestamp < oldest.timestamp)) oldest = date;
    }
    return oldest;
}

std::vector<ChangeSet> read_changes(const ImportOptions& options, std::span<const ChangeFile> patches,
                                    const Monitor& monitor) {
    if (options.state) create_folders(options.state->folder);
    std::vector<ChangeSet> change_sets(options.changes.size());
    std::vector<std::span<const ChangeFile>> remaining(change_sets.size());
    for (std::size_t i = 0; i < change_sets.size(); ++i) {
        const Monitor step = monitor.step(i, change_sets.size());
        if (options.state) {
            remaining[i] =
                update_stored_changes(options.state->folder, i, options.changes[i].files, change_sets[i], step);
        } else {
            remaining[i] = change_sets[i].apply(options.changes[i].files, step);
        }
    }
    apply_editor_changes(options.extracts, remaining, patches, change_sets, options.threads, monitor.part(1, 1));
    if (options.state) remove_stored_changes_from(options.state->folder, change_sets.size());
    return change_sets;
}

/// Returns what `passes(store)` makes of the extracts, which it reads by way of the stored state if there is one.
template <typename Passes>
auto run_passes(ExtractFiles& extracts, std::span<const Profile> profiles, const ImportOptions& options,
                const Passes& passes) {
    // Each extract can surprise only once.
    for (bool has_remade_state = false;;) {
        try {
            if (!options.state) return passes(extracts);
            RoadCache cache(*options.state, road_keys_of(profiles), extracts, options.threads);
            auto result = passes(cache);
            cache.commit();
            return result;
        } catch (const UnexpectedOrder&) {
            continue;
        } catch (const DamagedState& damage) {
            if (std::exchange(has_remade_state, true)) {
                throw ImportError(std::string(damage.what()) + " just after it was written; check the disk");
            }
            Monitor(options).warn(std::string(damage.what()) + ", so it is made again");
            RoadCache::discard(options.state.value().folder);
        }
    }
}

}  // namespace

CollectedMap read_map(std::span<const Profile> profiles, const ImportOptions& options) {
    const Monitor monitor(options);
    ExtractFiles extracts(options.extracts, options.threads);
    const std::vector<ChangeSet> change_sets = read_changes(options, options.patches, monitor.part(0, 0.05));
    CollectedMap map = run_passes(extracts, profiles, options, [&](ObjectStore& store) {
        const Monitor passes = monitor.part(0.05, 1);
        ChangedMap source(store, change_sets);
        Collector collector(source, profiles, options);
        collector.read_roads(passes.part(0, 0.4));
        collector.read_ferry_ways(extracts.may_repeat_ways(), passes.part(0.4, 0.45));
        collector.read_nodes(extracts.may_repeat_ways(), passes.part(0.5, 1));
        CollectedMap collected = collector.finish();
        collected.outdated_changes = source.outdated_changes();
        return collected;
    });
    map.date = oldest_date(extracts, options, change_sets);
    monitor.reached(1);
    return map;
}

std::vector<PatchReview> read_patch_reviews(std::span<const Profile> profiles, const ImportOptions& options) {
    const Monitor monitor(options);
    ExtractFiles extracts(options.extracts, options.threads);
    const std::vector<ChangeSet> change_sets = read_changes(options, {}, monitor.part(0, 0.05));
    return run_passes(extracts, profiles, options, [&](ObjectStore& store) {
        return compare_patches_with_map(options.patches, store, change_sets, monitor.part(0.05, 1));
    });
}

}  // namespace roadcut::osm
