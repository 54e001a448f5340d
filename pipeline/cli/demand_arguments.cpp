#include "pipeline/cli/demand_arguments.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <nlohmann/json.hpp>

#include "pipeline/formats/quality_figures.h"
#include "pipeline/support/errors.h"

namespace roadcut {

void DemandArguments::declare(Options& options, Use use) {
    options
        .path("--demand", "LOG", log_.file,
              use == Use::kJudge ? "Also judge at the places of this CSV file of trips"
                                 : "A CSV file of trips that the order is to fit")
        .required = use == Use::kFitRequired;
    options.path("--demand-places", "TABLE", log_.places,
                 "A CSV file with the coordinates or nodes of the log's zones or stations");
    if (use != Use::kJudge) {
        options
            .add("--demand-share", "S", "How far the order follows the log, from 0 to below 1",
                 [this](const std::string& value) {
                     share_ = parse_demand_share(value);
                     dependent_option_ = "--demand-share";
                 })
            .shown_default = fmt::to_string(share_);
    }
    for (const LogOptionKey& key : log_option_keys()) {
        std::string name = fmt::format("--demand-{}", key.name);
        std::ranges::replace(name, '_', '-');
        Option& option = options.add(name, std::string(key.value_name), std::string(key.help),
                                     [this, &key, name](const std::string& value) {
                                         key.apply(log_.options, value);
                                         dependent_option_ = name;
                                     });
        option.shown_default = key.shown_default;
        option.repeatable = key.value_name.ends_with("...");
    }
}

void DemandArguments::check() const {
    if (log_.file.empty() && !dependent_option_.empty())
        throw UsageError(dependent_option_ + " goes with --demand LOG");
    if (log_.file.empty() && !log_.places.empty()) throw UsageError("--demand-places goes with --demand LOG");
    try {
        log_.check_options();
    } catch (const std::invalid_argument& error) {
        throw UsageError(fmt::format("--demand-places: {}", error.what()));
    }
}

bool DemandArguments::given() const {
    check();
    return !log_.file.empty();
}

void DemandArguments::refuse_to_overwrite(const std::filesystem::path& output) const {
    if (!given()) return;
    std::error_code ignored;
    for (const auto& [file, what] : {std::pair{log_.file, "the trip log"}, {log_.places, "the table of places"}}) {
        if (std::filesystem::equivalent(file, output, ignored))
            throw UsageError(fmt::format("{}: this is {}; choose another output", output.string(), what));
    }
}

NodeDemand DemandArguments::read(const LogGraph& graph, Terminal& terminal) const {
    assert(given());
    NodeDemand demand = read_node_demand(log_, graph);
    log_reading(demand.reading, log_.file.string(), terminal);
    return demand;
}

Json Evaluation::json() const {
    Json result = quality_to_json(quality);
    if (trips) add_demand_figures(*trips, result);
    if (account) result["demand"] = log_account_json(*account);
    return result;
}

std::string Evaluation::table() const {
    return quality_table(quality) + (trips ? figure_lines(demand_figures(*trips)) : "");
}

}  // namespace roadcut
