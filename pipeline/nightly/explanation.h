#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "pipeline/diff/network_diff.h"
#include "pipeline/nightly/plan.h"
#include "pipeline/report/report.h"

namespace roadcut {

/// Why the gates object to a build. It costs a diff with the baseline, but only if one of them does.
class Explanation {
  public:
    /// `folder` holds the new graph. Gives each verdict that objects its likely ways.
    Explanation(const BuildPlan& plan, const std::filesystem::path& folder, GateVerdicts& verdicts);

    /// What the report opens with. The manifest has the same verdicts, and this must outlive the result.
    [[nodiscard]] ReportStatus report_status(const BuildPlan& plan, const Manifest& manifest) const;

  private:
    std::optional<std::vector<RoadChange>> changes_;
    /// One for each verdict.
    std::vector<Suspects> suspects_;
};

}  // namespace roadcut
