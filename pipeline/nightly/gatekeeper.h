#pragma once

#include <filesystem>
#include <optional>

#include "pipeline/nightly/plan.h"
#include "pipeline/nightly/region_import.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// Puts one build through the gates. They fail shut: a gate that has lost its baseline objects, unless the graph is
/// known to be the same as before.
///
/// They are there to notice a broken map or profile, so they must compare like with like. If the published build was
/// made under other import rules, they judge a stand-in: tonight's map, read by that build's precedent. Otherwise new
/// rules would trip them, or a graph that grew by new rules would hide a loss.
class Gatekeeper {
  public:
    Gatekeeper(const Target& target, const BuildPlan& plan, Terminal& terminal)
        : target_(target), plan_(plan), terminal_(terminal) {}

    /// `folder` holds the graph that `next` describes.
    GateVerdicts check_graph(const Manifest& next, const std::filesystem::path& folder, RegionImport& import);

    /// Comes after check_graph().
    GateVerdicts check_order(const Manifest& next, const std::filesystem::path& folder);

  private:
    /// Why the new graph may differ from the published one.
    enum class Change {
        /// It doesn't: a damaged build is made again.
        kNone,
        /// The map or the settings, as on most nights.
        kInput,
        /// The rules alone, so that no difference is anybody's fault.
        kRules,
        kRulesAndMap,
        /// The user has edited the profile too. A stand-in would hide the edit, so the real graph is judged.
        kRulesAndProfile,
    };

    [[nodiscard]] Change find_change(const Recipe& next, const std::filesystem::path& folder) const;
    /// Null if there is none, or none is needed.
    [[nodiscard]] const Manifest* manifest_to_judge_by() const;
    GateVerdicts check_counts(const Manifest& next, const std::filesystem::path& folder, RegionImport& import);
    /// Returns the counts that the gates are to judge.
    GraphCounts make_stand_in(const Manifest& next, const std::filesystem::path& folder, RegionImport& import);
    GateVerdicts check_probes(const std::filesystem::path& folder);

    const Target& target_;
    const BuildPlan& plan_;
    Terminal& terminal_;
    Change change_ = Change::kInput;
    std::optional<osm::RoadNetwork> stand_in_;
};

}  // namespace roadcut
