#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cch_order/turns/turn_order.h"
#include "osm_import/io/output_file.h"
#include "pipeline/cli/command.h"
#include "pipeline/cli/demand_arguments.h"
#include "pipeline/cli/graph_argument.h"
#include "pipeline/cli/mistaken_paths.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/formats/id_files.h"
#include "pipeline/formats/order_file.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/json.h"
#include "pipeline/support/numbers.h"
#include "pipeline/terminal/progress.h"

namespace roadcut {
namespace {

class OrderCommand : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"order",
                "Compute a contraction order for a graph",
                {"roadcut order malta -o malta/cch_perm  # a folder of RoutingKit vectors",
                 "roadcut order malta -o malta/cch_perm --demand trips.csv  # faster queries where the trips are",
                 "roadcut order roads.csv -o order.txt  # a table of edges; writes its ids, one a line",
                 "roadcut order roads.gr.gz -o roads.sep.bin --format sep-bin --preset best",
                 "roadcut order malta -o malta/cch_exp_perm --turns --evaluate"}};
    }

    void declare(Options& options) override {
        graph_.declare(options);
        options.output("FILE", output_path_, "Where to write the order");
        options.preset(preset_);
        format_.declare(options, "How to write it").shown_default = "ids for a table, else order";
        options.flag("--turns", turns_, "Order the arcs of a folder, for routing with turns");
        options.flag("--evaluate", evaluate_, "Also print the order's quality");
        demand_.declare(options, DemandArguments::Use::kFit);
        options.json(json_);
        options.seed(seed_);
        options.threads();
    }

    ExitStatus run(Terminal& terminal) override {
        refuse_to_overwrite_graph(graph_.path(), output_path_);
        refuse_to_overwrite_input(output_path_);
        demand_.refuse_to_overwrite(output_path_);
        const DirectedInput roads = turns_ ? graph_.read_directed({.turns = true}, terminal) : DirectedInput();
        // Without a log, coordinates are only checked: if they do not fit, the files are of different graphs.
        UndirectedInput input = graph_.read({.coordinates = true}, terminal);
        check_writable(output_path_);
        const NodeDemand demand = demand_.given() ? demand_.read({graph_.path(), input}, terminal) : NodeDemand();

        const Stopwatch stopwatch;
        const Order order = compute(input, roads, demand, terminal);
        const double seconds = stopwatch.seconds();
        if (turns_ && (evaluate_ || format_.numbered == OrderFormat::kSepBin))
            input.graph = turn_expanded_graph(roads.roads());
        write_file(output_path_, encode(input, order));
        terminal.info(fmt::format("ordered {} {} in {}: {}", format_count(order.size()), turns_ ? "arcs" : "nodes",
                                  format_duration(seconds), output_path_.string()));

        Evaluation evaluation;
        if (evaluate_) evaluation.quality = evaluate_order(input.graph, order);
        if (evaluate_ && demand_.given()) {
            evaluation.trips = evaluate_demand(input.graph, order,
                                               turns_ ? demand_by_arc(roads.roads(), demand.weight) : demand.weight);
        }
        if (json_) {
            Json json = evaluate_ ? evaluation.json() : Json{{"nodes", order.size()}};
            if (demand_.given()) json["demand"] = log_account_json(demand.reading.account);
            json["seconds"] = seconds;
            terminal.result(json_text(json));
        } else if (evaluate_) {
            terminal.result(evaluation.table());
        }
        return ExitStatus::kSuccess;
    }

  private:
    Order compute(const UndirectedInput& input, const DirectedInput& roads, const NodeDemand& demand,
                  Terminal& terminal) const {
        OrderParameters parameters = preset_parameters(preset_);
        parameters.demand = {demand.weight, demand_.share()};
        Progress progress(terminal, "ordering");
        return turns_ ? compute_turn_order(roads.roads(), parameters, seed_, progress.control())
                      : compute_order(input.graph, parameters, seed_, progress.control());
    }

    [[nodiscard]] std::string encode(const UndirectedInput& input, const Order& order) const {
        if (input.table && !format_.numbered) return encode_id_order(order, input.table->ids);
        if (format_.ids) return encode_id_order(order, graph_.numbers(order.size()));
        return encode_order(input.graph, order, format_.numbered.value_or(OrderFormat::kOrder));
    }

    GraphArgument graph_;
    std::filesystem::path output_path_;
    DemandArguments demand_;
    Preset preset_{};
    OrderFormatArgument format_;
    Seed seed_ = 0;
    bool turns_ = false;
    bool evaluate_ = false;
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> order_command() { return std::make_unique<OrderCommand>(); }

}  // namespace roadcut
