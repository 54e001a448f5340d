#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/fetch/changes/replication_state.h"
#include "pipeline/nightly/target.h"
#include "pipeline/publish/manifest.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

enum class OutcomeStatus { kBuilt, kSkipped, kWouldBuild, kRolledBack, kWhole, kHeldBack, kDamaged, kFailed, kFetched };

std::string_view status_name(OutcomeStatus status);

/// What became of one target in a build, a rollback or a check.
struct Outcome {
    std::string region;
    std::string profile;
    OutcomeStatus status = OutcomeStatus::kFailed;
    std::string reason;
    /// Empty unless the command ran and failed.
    std::string on_publish_error;
    /// Empty unless another step failed after `current` had moved.
    std::string later_error;
    std::vector<std::string> warnings;
    GateVerdicts verdicts;
    bool accept_changes = false;
    /// Empty unless tonight's build is kept there.
    std::filesystem::path held_back_folder;
    double seconds = 0;
    /// Of the map that a build found or fetched. After empty changes, it is ahead of the manifest.
    MapPosition map;
    /// The resolved folder of the build that is current afterwards, if there is one, and its manifest if that is
    /// readable.
    std::filesystem::path folder;
    std::optional<Manifest> manifest;

    [[nodiscard]] bool is_fine() const;
};

/// Lets `work` fill in the outcome of a target. An exception is logged, so that the other targets go on; only a stop
/// signal passes through. It makes the outcome kFailed, unless that already says that `current` has moved.
Outcome attempt(const Target& target, Terminal& terminal, const std::function<void(Outcome&)>& work);

bool all_fine(std::span<const Outcome> outcomes);

/// The table that ends a run, and the same as JSON.
std::string outcomes_as_table(std::span<const Outcome> outcomes, const Terminal& terminal);
std::string outcomes_as_json(std::span<const Outcome> outcomes);

}  // namespace roadcut
