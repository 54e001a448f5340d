#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "pipeline/cli/command.h"
#include "pipeline/cli/demand_arguments.h"
#include "pipeline/cli/graph_argument.h"
#include "pipeline/formats/quality_figures.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"
#include "pipeline/terminal/progress.h"
#include "pipeline/terminal/table.h"

namespace roadcut {
namespace {

/// With fewer rows in a half, chance decides the verdict.
constexpr std::uint64_t kFewestTrialRows = 20;
/// A smaller gain may be the luck of the seed.
constexpr double kLeastWorthwhileGain = 0.1;

struct Trial {
    Evaluation plain;
    Evaluation fitted;

    [[nodiscard]] double trip_ratio() const {
        return ratio(fitted.trips.value().arcs_avg, plain.trips.value().arcs_avg);
    }
    [[nodiscard]] double random_ratio() const {
        return ratio(fitted.quality.search_arcs_avg, plain.quality.search_arcs_avg);
    }
    /// What random pairs gain too is the luck of the order, and no merit of the log.
    [[nodiscard]] bool is_worth_it() const {
        return trip_ratio() <= (1 - kLeastWorthwhileGain) * std::min(random_ratio(), 1.0);
    }

    static double ratio(double with, double without) { return without > 0 ? with / without : 1; }
};

std::string fewer_or_more(double ratio) {
    return fmt::format("{:.0f}% {}", 100 * std::abs(1 - ratio), ratio <= 1 ? "fewer" : "more");
}

std::string trial_text(const Trial& trial, const Terminal& terminal) {
    Table table({{""}, {"without the log", Align::kRight}, {"with it", Align::kRight}, {"ratio", Align::kRight}});
    const auto add = [&](const std::vector<QualityFigure>& plain, const std::vector<QualityFigure>& fitted) {
        for (std::size_t i = 0; i < plain.size(); ++i) {
            table.add({{std::string(plain[i].label)},
                       {plain[i].text},
                       {fitted[i].text},
                       {fmt::format("{:.2f}", Trial::ratio(fitted[i].value, plain[i].value))}});
        }
    };
    add(demand_figures(trial.plain.trips.value()), demand_figures(trial.fitted.trips.value()));
    add(quality_figures(trial.plain.quality), quality_figures(trial.fitted.quality));
    return fmt::format("{}\n{}: trips that the order has not seen search {} arcs, and random pairs {}.",
                       table.text(terminal), trial.is_worth_it() ? "The log is worth it" : "The log is not worth it",
                       fewer_or_more(trial.trip_ratio()), fewer_or_more(trial.random_ratio()));
}

class TrialCommand final : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {
            "trial",
            "Tell whether a log of trips is worth ordering by",
            {"roadcut trial out/malta/car/current --demand trips.csv  # fits to half of the rows, judges on the rest",
             "roadcut trial malta --demand trips.csv --demand-share 0.5 --json"}};
    }

    void declare(Options& options) override {
        graph_.declare(options);
        demand_.declare(options, DemandArguments::Use::kFitRequired);
        options.preset(preset_);
        options.json(json_);
        options.seed(seed_);
        options.threads();
    }

    ExitStatus run(Terminal& terminal) override {
        demand_.check();
        const UndirectedInput input = graph_.read({.coordinates = true}, terminal);
        const std::string log = demand_.log().file.string();
        const HalvedDemand halves = read_halved_demand(demand_.log(), {graph_.path(), input}, seed_);
        log_reading(halves.reading, log, terminal);
        const std::string split = fmt::format("{} rows to fit, {} held back to judge", format_count(halves.fitted_rows),
                                              format_count(halves.held_back_rows));
        if (std::min(halves.fitted_rows, halves.held_back_rows) < kFewestTrialRows) {
            throw RunError(fmt::format("{}: {}; a trial needs {} in each half, so log more different trips", log, split,
                                       kFewestTrialRows));
        }
        terminal.info(split);

        const auto judge = [&](const std::string& label, Demand demand) {
            OrderParameters parameters = preset_parameters(preset_);
            parameters.demand = demand;
            const Order order = compute_order(input.graph, parameters, seed_, Progress(terminal, label).control());
            return Evaluation{evaluate_order(input.graph, order),
                              evaluate_demand(input.graph, order, halves.held_back)};
        };
        const Trial trial{judge("ordering without the log", {}),
                          judge("ordering with the log", {halves.fitted, demand_.share()})};
        terminal.result(json_ ? json_text(trial_json(trial, halves)) : trial_text(trial, terminal));
        return ExitStatus::kSuccess;
    }

  private:
    [[nodiscard]] Json trial_json(const Trial& trial, const HalvedDemand& halves) const {
        return {{"worth_it", trial.is_worth_it()},
                {"demand_share", demand_.share()},
                {"rows_fitted", halves.fitted_rows},
                {"rows_held_back", halves.held_back_rows},
                {"without_demand", trial.plain.json()},
                {"with_demand", trial.fitted.json()},
                {"demand", log_account_json(halves.reading.account)}};
    }

    GraphArgument graph_;
    DemandArguments demand_;
    Preset preset_{};
    Seed seed_ = 0;
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> trial_command() { return std::make_unique<TrialCommand>(); }

}  // namespace roadcut
