#include "pipeline/cli/outcome_report.h"

#include <string>

#include "osm_import/io/output_file.h"
#include "pipeline/nightly/metrics.h"
#include "pipeline/support/errors.h"

namespace roadcut {
namespace {

/// Returns false, and logs why, if that fails. An empty path asks for no file.
bool try_to_write(const std::filesystem::path& file, const std::string& text, Terminal& terminal) {
    try {
        if (!file.empty()) write_file(file, text);
        return true;
    } catch (const std::runtime_error& error) {
        throw_if_stop_requested();
        terminal.error(describe(error));
        return false;
    }
}

/// Writes the files and prints the result, each also if another fails. Returns whether the files were written.
bool deliver(const OutcomeReport& report, std::span<const Outcome> outcomes, const std::string& json,
             const std::string& result, Terminal& terminal) {
    const bool has_json = try_to_write(report.json_file, json, terminal);
    const bool has_metrics = try_to_write(report.metrics_file, outcomes_as_metrics(outcomes), terminal);
    if (!result.empty()) terminal.result(result);
    return has_json && has_metrics;
}

}  // namespace

ExitStatus OutcomeReport::run(Terminal& terminal, const std::function<std::vector<Outcome>()>& work) const {
    std::vector<Outcome> outcomes;
    std::string json;
    try {
        outcomes = work();
        json = outcomes_as_json(outcomes);
    } catch (const std::exception& error) {
        throw_if_stop_requested();
        outcomes.assign(1, Outcome());
        outcomes.front().reason = describe(error);
        json = outcomes_as_json(outcomes);
        const bool is_bad_usage = dynamic_cast<const UsageError*>(&error) != nullptr;
        deliver(*this, outcomes, json, prints_json && !is_bad_usage ? json : "", terminal);
        throw;
    }
    const bool is_written =
        deliver(*this, outcomes, json, prints_json ? json : outcomes_as_table(outcomes, terminal), terminal);
    return is_written && all_fine(outcomes) ? ExitStatus::kSuccess : ExitStatus::kFailure;
}

}  // namespace roadcut
