#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "cch_order/demand/demand.h"
#include "cch_order/tree/quality.h"
#include "pipeline/cli/options.h"
#include "pipeline/demand/node_demand.h"

namespace roadcut {

/// The option --demand, with those that say how to read the log and how far to follow it.
class DemandArguments {
  public:
    enum class Use { kJudge, kFit, kFitRequired };

    void declare(Options& options, Use use);

    /// Throws a UsageError for options that do not go together, or mean nothing without --demand.
    void check() const;
    /// Both check first.
    [[nodiscard]] bool given() const;
    void refuse_to_overwrite(const std::filesystem::path& output) const;

    [[nodiscard]] const TripLog& log() const { return log_; }
    [[nodiscard]] double share() const { return share_; }

    /// Only if given(). Says what it found in the log.
    [[nodiscard]] NodeDemand read(const LogGraph& graph, Terminal& terminal) const;

  private:
    TripLog log_;
    double share_ = kDefaultDemandShare;
    /// The last of the other options that was given.
    std::string dependent_option_;
};

/// An order's figures as the commands print them.
struct Evaluation {
    OrderQuality quality;
    std::optional<SearchSpace> trips;
    /// Of the log behind `trips`.
    std::optional<LogAccount> account = std::nullopt;

    [[nodiscard]] Json json() const;
    [[nodiscard]] std::string table() const;
};

}  // namespace roadcut
