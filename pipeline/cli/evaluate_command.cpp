#include <nlohmann/json.hpp>

#include "cch_order/turns/turn_order.h"
#include "pipeline/cli/command.h"
#include "pipeline/cli/demand_arguments.h"
#include "pipeline/cli/ordered_graph.h"
#include "pipeline/support/json.h"

namespace roadcut {
namespace {

class EvaluateCommand : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"evaluate",
                "Show what a CCH would cost with an order",
                {"roadcut evaluate malta malta/cch_perm",
                 "roadcut evaluate malta malta/cch_perm --demand trips.csv  # also where the trips are",
                 "roadcut evaluate roads.graph roads.graph.iperm --json  # an order from METIS"}};
    }

    void declare(Options& options) override {
        arguments_.declare(options);
        demand_.declare(options, DemandArguments::Use::kJudge);
        options.json(json_);
        options.threads();
    }

    ExitStatus run(Terminal& terminal) override {
        const bool has_log = demand_.given();
        const OrderedGraph ordered = arguments_.read({}, terminal);
        Evaluation evaluation{ordered.quality, std::nullopt};
        if (has_log) judge_by_log(ordered, evaluation, terminal);
        terminal.result(json_ ? json_text(evaluation.json()) : evaluation.table());
        return ExitStatus::kSuccess;
    }

  private:
    void judge_by_log(const OrderedGraph& ordered, Evaluation& evaluation, Terminal& terminal) {
        const UndirectedInput input = arguments_.graph().read({.coordinates = true}, terminal);
        const NodeDemand demand = demand_.read({arguments_.graph().path(), input}, terminal);
        const RoadsWithTurns roads = ordered.input.roads();
        evaluation.trips = ordered.turn_aware ? evaluate_demand(turn_expanded_graph(roads), ordered.order,
                                                                demand_by_arc(roads, demand.weight))
                                              : evaluate_demand(input.graph, ordered.order, demand.weight);
        evaluation.account = demand.reading.account;
    }

    OrderedGraphArguments arguments_;
    DemandArguments demand_;
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> evaluate_command() { return std::make_unique<EvaluateCommand>(); }

}  // namespace roadcut
