#include "pipeline/nightly/switching.h"

#include <fmt/core.h>

#include "osm_import/io/output_file.h"
#include "pipeline/publish/build_history.h"
#include "pipeline/publish/external_command.h"
#include "pipeline/publish/inspected_build.h"
#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

fs::path reload_marker(const Target& target) { return target.store.folder() / ".reload-due"; }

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

Outcome roll_back(const Target& target, Terminal& terminal) {
    return attempt(target, terminal, [&](Outcome& outcome) {
        const BuildStore& store = target.store;
        store.clear_remains();
        const auto current = store.current();
        if (!current) throw RunError(fmt::format("{}: nothing is published", store.folder().string()));
        // Its other files stay unread, so that a bad disk under them cannot stop the way back.
        const auto taken_back = manifest_unless_damaged(store.folder_of(*current));

        RollbackRecord rolled_back(store);
        for (const BuildNumber number : earlier_builds(store, rolled_back)) {
            const InspectedBuild earlier(store.folder_of(number));
            if (!earlier.manifest || !earlier.is_whole()) {
                terminal.warning(
                    fmt::format("{}: passing over a damaged build: {}", target.label(), earlier.describe_faults()));
                continue;
            }
            // The record comes first: after a crash in between, a night must not undo the rollback.
            rolled_back.add(*current, taken_back ? std::optional(taken_back->recipe) : std::nullopt,
                            earlier.manifest->recipe);
            note_reload_due(target);
            store.switch_to(number);
            outcome.status = OutcomeStatus::kRolledBack;
            outcome.reason = fmt::format("from build {}", build_name(*current));
            store.sync_current();
            outcome.on_publish_error = reload_if_due(target, terminal);
            return;
        }
        throw RunError(fmt::format("{}: there is no whole build before {} to go back to; 'keep' sets how many stay",
                                   store.folder().string(), build_name(*current)));
    });
}

}  // namespace roadcut
