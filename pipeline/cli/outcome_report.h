#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "pipeline/cli/command.h"
#include "pipeline/nightly/outcome.h"

namespace roadcut {

/// How `build`, `rollback` and `check` end: with a table of their outcomes, or with JSON.
struct OutcomeReport {
    bool prints_json = false;
    /// If not empty, the JSON also replaces this file.
    std::filesystem::path json_file;
    /// If not empty, metrics for Prometheus replace this file.
    std::filesystem::path metrics_file;

    /// Reports the work's outcomes. If it throws, the JSON has one failed entry without a region, and the exception
    /// goes on. A UsageError gets only into the files, and a stop nowhere.
    ExitStatus run(Terminal& terminal, const std::function<std::vector<Outcome>()>& work) const;
};

}  // namespace roadcut
