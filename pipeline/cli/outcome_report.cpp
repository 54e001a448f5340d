#include "pipeline/cli/outcome_report.h"

#include <string>

#include "osm_import/io/output_file.h"
#include "pipeline/support/errors.h"

namespace roadcut {
namespace {

/// Writes the file and prints the result, each also if the other fails. Returns whether the file was written.
bool deliver(const OutcomeReport& report, const std::string& json, const std::string& result, Terminal& terminal) {
    bool is_written = true;
    try {
        if (!report.json_file.empty()) write_file(report.json_file, json);
    } catch (const std::runtime_error& error) {
        throw_if_stop_requested();
        terminal.error(describe(error));
        is_written = false;
    }
    if (!result.empty()) terminal.result(result);
    return is_written;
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
        deliver(*this, json, prints_json && !is_bad_usage ? json : "", terminal);
        throw;
    }
    const bool is_written = deliver(*this, json, prints_json ? json : outcomes_as_table(outcomes, terminal), terminal);
    return is_written && all_fine(outcomes) ? ExitStatus::kSuccess : ExitStatus::kFailure;
}

}  // namespace roadcut
