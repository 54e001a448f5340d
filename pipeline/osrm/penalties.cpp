#include "pipeline/osrm/penalties.h"

#include <atomic>

#include "separator/support/tasks.h"

namespace roadcut::osrm {
namespace {

constexpr const char* kWeightPenaltiesEntry = "/common/turn_penalty/weight";
constexpr const char* kDurationPenaltiesEntry = "/common/turn_penalty/duration";

}  // namespace

Penalties read_penalties(const FileSet& files, const Turns& turns) {
    Penalties penalties{files.open(suffix::kWeightPenalties).array<std::int16_t>(kWeightPenaltiesEntry),
                        files.open(suffix::kDurationPenalties).array<std::int16_t>(kDurationPenaltiesEntry)};
    const std::size_t count = count_turn_points(files);
    // osrm-partition leaves no gap for parallel turns at the end of the list.
    const bool fits_turns = files.has(suffix::kPartition) ? count >= turns.list.size() : count == turns.list.size();
    files.require_agreement(fits_turns, suffix::kTurnPoints, suffix::kTurns, "the number of turns");
    files.require_agreement(penalties.weights.size() == count, suffix::kWeightPenalties, suffix::kTurns,
                            "the number of turns");
    files.require_agreement(penalties.durations.size() == count, suffix::kDurationPenalties, suffix::kTurns,
                            "the number of turns");
    return penalties;
}

void write_penalties(const Penalties& penalties, const FileSet& files, StagedFiles& staged) {
    staged.add(files.path(suffix::kWeightPenalties), files.fingerprint())
        .add_array(kWeightPenaltiesEntry, penalties.weights);
    staged.add(files.path(suffix::kDurationPenalties), files.fingerprint())
        .add_array(kDurationPenaltiesEntry, penalties.durations);
}

bool are_penalties_of(const Penalties& penalties, const Turns& turns, const Nodes& nodes) {
    std::atomic<bool> agree = true;
    for_each_id(turns.list.size(), [&](std::uint32_t id) {
        const Turn& turn = turns.list[id];
        if (!turn.exists()) return;
        const std::int64_t weight = std::int64_t{nodes.weight[turn.from]} + penalties.weights[id];
        const std::int64_t duration = std::int64_t{nodes.duration[turn.from]} + penalties.durations[id];
        // osrm-partition raises a weight to 1.
        const bool has_weight = turn.weight == weight || (turn.weight == 1 && weight < 1);
        if (!has_weight || turn.duration != duration) agree = false;
    });
    return agree;
}

}  // namespace roadcut::osrm
