#pragma once

#include <optional>
#include <string>

#include "pipeline/nightly/outcome.h"
#include "pipeline/nightly/plan.h"

namespace roadcut {

/// For Manifest::held_back_by: stands for the limits, and for the build that tonight's is compared with.
std::string gates_fingerprint(const Target& target, const BuildPlan& plan);

/// Tonight's verdicts, if held_back/ is whole and is what building would give again. `stated_time` is the map's.
std::optional<GateVerdicts> verdicts_without_building(const Target& target, const BuildPlan& plan,
                                                      std::optional<std::int64_t> stated_time);

/// Gives an outcome with shut gates its status and its reason, and logs them with what to do next.
void announce_shut_gates(const Target& target, const BuildPlan& plan, Outcome& outcome, Terminal& terminal);

}  // namespace roadcut
