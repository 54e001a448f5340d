#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "osm_import/import.h"
#include "pipeline/nightly/plan.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// Puts one build through the gates. They are there to notice a broken map, so they must compare like with like: if
/// the published build was made under version 1 of the import rules, they judge what those rules make of tonight's
/// map. Otherwise new rules would trip them, or a graph that grew by new rules would hide a loss.
class Gatekeeper {
  public:
    /// Imports tonight's map with another profile.
    using Importer = std::function<osm::ImportResult(const osm::Profile&)>;

    Gatekeeper(const Target& target, const BuildPlan& plan, Terminal& terminal)
        : target_(target), plan_(plan), terminal_(terminal) {}

    /// `folder` holds the graph that `next` describes.
    std::vector<std::string> check_graph(const Manifest& next, const std::filesystem::path& folder,
                                         const Importer& import);

    /// Comes after check_graph().
    std::vector<std::string> check_order(const Manifest& next);

  private:
    std::vector<std::string> check_probes(const std::filesystem::path& folder);

    const Target& target_;
    const BuildPlan& plan_;
    Terminal& terminal_;
    /// Tonight's map under the first rules, on the night that needs it.
    std::optional<osm::RoadNetwork> stand_in_;
};

}  // namespace roadcut
