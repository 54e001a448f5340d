#include "pipeline/nightly/outcome.h"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/support/clock.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/signals.h"

namespace roadcut {
namespace {

void note_current_build(const BuildStore& store, Outcome& outcome) {
    try {
        const auto current = store.current();
        if (!current) return;
        outcome.folder = store.folder_of(*current);
        outcome.manifest = read_manifest(outcome.folder);
    } catch (const std::runtime_error&) {
        // The work has met and reported the same fault.
        throw_if_stop_requested();
    }
}

}  // namespace

bool Outcome::is_fine() const {
    return status != OutcomeStatus::kHeldBack && status != OutcomeStatus::kDamaged &&
           status != OutcomeStatus::kFailed && on_publish_error.empty();
}

Outcome attempt(const Target& target, Terminal& terminal, const std::function<void(Outcome&)>& work) {
    const Stopwatch stopwatch;
    Outcome outcome;
    outcome.region = target.region.name;
    outcome.profile = target.profile.name;
    try {
        work(outcome);
    } catch (const std::exception& error) {
        throw_if_stop_requested();
        outcome.status = OutcomeStatus::kFailed;
        outcome.reason = describe(error);
        terminal.error(fmt::format("{}: {}", target.label(), outcome.reason));
    }
    note_current_build(target.store, outcome);
    outcome.seconds = stopwatch.seconds();
    return outcome;
}

bool all_fine(std::span<const Outcome> outcomes) {
    return std::all_of(outcomes.begin(), outcomes.end(), [](const Outcome& outcome) { return outcome.is_fine(); });
}

}  // namespace roadcut
