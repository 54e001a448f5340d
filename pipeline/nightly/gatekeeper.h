#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "pipeline/nightly/plan.h"
#include "pipeline/nightly/region_import.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// Puts one build through the gates. They are there to notice a broken map, so they must compare like with like. If
/// the published build was made under other import rules, they judge a stand-in: tonight's map, read by that build's
/// precedent. Otherwise new rules would trip them, or a graph that grew by new rules would hide a loss.
class Gatekeeper {
  public:
    Gatekeeper(const Target& target, const BuildPlan& plan, Terminal& terminal)
        : target_(target), plan_(plan), terminal_(terminal) {}

    /// `folder` holds the graph that `next` describes.
    std::vector<std::string> check_graph(const Manifest& next, const std::filesystem::path& folder,
                                         RegionImport& import);

    /// Comes after check_graph().
    std::vector<std::string> check_order(const Manifest& next, const std::filesystem::path& folder);

  private:
    /// Returns the counts that the gates are to judge.
    GraphCounts make_stand_in(const Manifest& next, const std::filesystem::path& folder, RegionImport& import);
    std::vector<std::string> check_probes(const std::filesystem::path& folder);

    const Target& target_;
    const BuildPlan& plan_;
    Terminal& terminal_;
    /// Whether the rules have changed and the map has not, so that no difference is the map's fault.
    bool only_rules_changed_ = false;
    std::optional<osm::RoadNetwork> stand_in_;
};

}  // namespace roadcut
