#include "pipeline/nightly/switching.h"

#include <fmt/core.h>

#include <map>

#include "osm_import/io/output_file.h"
#include "pipeline/publish/build_history.h"
#include "pipeline/publish/confirmation.h"
#include "pipeline/publish/external_command.h"
#include "pipeline/publish/inspected_build.h"
#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

fs::path reload_marker(const Target& target) { return target.store.folder() / ".reload-due"; }

/// Its own, and that of the latest night that gave the same files. None if it has no readable manifest.
std::vector<Recipe> recipes_of(const BuildStore& store, BuildNumber number) {
    // Its other files stay unread, so that a bad disk under them cannot stop the way back.
    const std::optional<Manifest> manifest = manifest_unless_damaged(store.folder_of(number));
    if (!manifest) return {};
    return {manifest->recipe, as_last_confirmed(store, number, *manifest).recipe};
}

bool is_of_an_earlier_night(const Manifest& a, const Manifest& b) {
    if (a.run_id != 0 || b.run_id != 0) return a.run_id < b.run_id;
    return a.created < b.created && a.recipe.map_fingerprint() != b.recipe.map_fingerprint();
}

}  // namespace

void note_reload_due(const Target& target) {
    if (!target.region.on_publish.arguments.empty()) write_file(reload_marker(target), "");
}

std::string reload_if_due(const Target& target, Terminal& terminal) {
    const auto current = target.store.current();
    if (!current || !fs::exists(reload_marker(target))) return "";
    if (!target.region.on_publish.arguments.empty()) {
        terminal.info(fmt::format("{}: running on_publish", target.label()));
        try {
            run_external_command(target.region.on_publish,
                                 {{"ROADCUT_REGION", target.region.name},
                                  {"ROADCUT_PROFILE", target.profile.name},
                                  {"ROADCUT_BUILD", fs::weakly_canonical(target.store.folder_of(*current))}},
                                 [&](std::string_view output) { terminal.pass_on(output); });
        } catch (const RunError& error) {
            terminal.error(
                fmt::format("{}: on_publish failed: {}. Build {} stays current, and the next run tries again",
                            target.label(), error.what(), build_name(*current)));
            return error.what();
        }
    }
    fs::remove(reload_marker(target));
    return "";
}

Outcome roll_back(const Target& target, bool hold, Terminal& terminal) {
    return attempt(target, terminal, [&](Outcome& outcome) {
        const BuildStore& store = target.store;
        store.clear_remains();
        const auto current = store.current();
        if (!current) throw RunError(fmt::format("{}: nothing is published", store.folder().string()));
        const std::vector<Recipe> taken_back = recipes_of(store, *current);

        RollbackRecord rolled_back(store);
        for (const BuildNumber number : earlier_builds(store, rolled_back)) {
            const InspectedBuild earlier(store.folder_of(number));
            if (!earlier.manifest || !earlier.is_whole()) {
                terminal.warning(
                    fmt::format("{}: passing over a damaged build: {}", target.label(), earlier.describe_faults()));
                continue;
            }
            // The record comes first: after a crash in between, a night must not undo the rollback.
            rolled_back.add(*current, taken_back, as_last_confirmed(store, number, *earlier.manifest).recipe, hold);
            note_reload_due(target);
            store.switch_to(number);
            outcome.status = OutcomeStatus::kRolledBack;
            outcome.reason = fmt::format("from build {}", build_name(*current));
            if (rolled_back.held_since()) outcome.reason += ", and held until a build with --accept-changes";
            store.sync_current();
            outcome.on_publish_error = reload_if_due(target, terminal);
            return;
        }
        throw RunError(fmt::format("{}: there is no whole build before {} to go back to; 'keep' sets how many stay",
                                   store.folder().string(), build_name(*current)));
    });
}

std::set<std::string> profiles_left_alone(const RegionConfig& region) {
    std::map<std::string, Manifest> current;
    for (const osm::Profile& profile : region.profiles) {
        try {
            current.emplace(profile.name, read_manifest(Target{region, profile}.store.current_link()));
        } catch (const std::runtime_error&) {
            throw_if_stop_requested();  // Any other fault is for that profile's rollback to meet.
        }
    }
    std::set<std::string> left_alone;
    for (const auto& [name, manifest] : current) {
        for (const auto& [other_name, other] : current) {
            if (is_of_an_earlier_night(manifest, other)) left_alone.insert(name);
        }
    }
    return left_alone;
}

}  // namespace roadcut
