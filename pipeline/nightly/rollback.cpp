#include "pipeline/nightly/rollback.h"

#include <fmt/core.h>

#include "pipeline/nightly/reload.h"
#include "pipeline/publish/inspected_build.h"
#include "pipeline/publish/rollback_record.h"
#include "pipeline/support/errors.h"

namespace roadcut {

Outcome roll_back(const Target& target, Terminal& terminal) {
    return attempt(target, terminal, [&](Outcome& outcome) {
        const BuildStore& store = target.store;
        store.clear_remains();
        const auto current = store.current();
        if (!current) throw RunError(fmt::format("{}: nothing is published", store.folder().string()));
        const auto taken_back = InspectedBuild(store.folder_of(*current)).manifest;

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
            outcome.on_publish_error = reload_if_due(target, terminal);
            return;
        }
        throw RunError(fmt::format("{}: there is no whole build before {} to go back to; 'keep' sets how many stay",
                                   store.folder().string(), build_name(*current)));
    });
}

}  // namespace roadcut
