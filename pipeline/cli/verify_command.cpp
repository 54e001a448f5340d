#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cch_order/verify/verify.h"
#include "pipeline/cli/command.h"
#include "pipeline/cli/ordered_graph.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/json.h"
#include "pipeline/support/numbers.h"
#include "pipeline/terminal/progress.h"

namespace roadcut {
namespace {

constexpr std::uint64_t kMostQueries = 10'000'000;
constexpr std::uint32_t kLargestRandomWeight = 1000;
/// Customizing more takes minutes. A continent with turns has fewer, but a small map in a random order has more.
constexpr std::uint64_t kMostVerifiedTriangles = 100'000'000'000;

/// The graph's own weights, or random ones if it has none.
std::vector<Distance> weights_to_verify(const DirectedInput& input, Seed seed) {
    std::vector<Distance> weight(input.head.size());
    Random random(derive_seed(seed, 0));
    for (std::size_t a = 0; a < weight.size(); ++a) {
        if (input.weight.empty()) {
            weight[a] = 1 + random.below(kLargestRandomWeight);
        } else {
            weight[a] = input.weight[a] == input.closed_weight ? kUnreachable : input.weight[a];
        }
    }
    return weight;
}

Json verification_to_json(const Verification& verification, const OrderedGraph& graph) {
    return {{"weights", graph.input.weight_name.empty() ? "random" : graph.input.weight_name},
            {"turns", graph.turn_aware},
            {"queries", verification.queries},
            {"queries_without_route", verification.queries_without_route},
            {"wrong_distances", verification.wrong.size()},
            {"contraction_seconds", verification.contraction_seconds},
            {"customization_seconds", verification.customization_seconds},
            {"query_seconds", verification.seconds_per_query}};
}

std::string verification_table(const Verification& verification, const OrderedGraph& graph) {
    return fmt::format(
        "Weights          {}{}\n"
        "Contraction      {:.1f} ms\n"
        "Customization    {:.1f} ms\n"
        "Query, mean      {:.1f} us\n"
        "Queries          {}, of which {} have no route\n"
        "Wrong distances  {}\n",
        graph.input.weight_name.empty() ? "random, as the graph has none" : graph.input.weight_name,
        graph.turn_aware
            ? fmt::format(", with {} forbidden turns", format_count(graph.input.forbidden_turn_to_arc.size()))
            : "",
        1e3 * verification.contraction_seconds, 1e3 * verification.customization_seconds,
        1e6 * verification.seconds_per_query, format_count(verification.queries),
        format_count(verification.queries_without_route), format_count(verification.wrong.size()));
}

std::string describe_wrong_query(const CheckedQuery& query) {
    const auto shown = [](Distance distance) {
        return distance == kUnreachable ? "no route" : std::to_string(distance);
    };
    return fmt::format(
        "from {} to {}, the CCH finds {} but Dijkstra's algorithm {}; every order should give right "
        "distances, so please report this as a bug",
        query.source, query.target, shown(query.found), shown(query.expected));
}

class VerifyCommand : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"verify",
                "Route with an order, time it, and check the distances",
                {"roadcut verify malta malta/cch_perm",
                 "roadcut verify malta malta/cch_exp_perm --weights geo_distance --queries 10000  # with turns"}};
    }

    void declare(Options& options) override {
        arguments_.declare(options);
        options.whole_number("--queries", settings_.queries, 1, kMostQueries, "Random queries to check");
        options.text("--weights", "NAME", weight_name_, "The folder's vector or the table's column of weights")
            .shown_default = "travel_time, else geo_distance; for a table, guessed";
        options.json(json_);
        options.seed(settings_.seed);
        options.threads();
    }

    ExitStatus run(Terminal& terminal) override {
        const OrderedGraph graph = arguments_.read({.weights = true, .weight_name = weight_name_}, terminal);
        if (graph.quality.triangles > kMostVerifiedTriangles) {
            throw RunError(
                fmt::format("{}: with {} triangles, this order is too poor to route with; compute one with "
                            "'roadcut order'",
                            arguments_.order_path().string(), format_count(graph.quality.triangles)));
        }
        if (!graph.turn_aware)
            settings_.arrival_node =
                read_arrival_nodes(arguments_.graph().path(), static_cast<NodeId>(graph.order.size()));
        const Verification verification = verify(graph, terminal);
        terminal.result(json_ ? json_text(verification_to_json(verification, graph))
                              : verification_table(verification, graph));
        if (!verification.wrong.empty()) throw RunError(describe_wrong_query(verification.wrong.front()));
        return ExitStatus::kSuccess;
    }

  private:
    Verification verify(const OrderedGraph& graph, Terminal& terminal) const {
        const DirectedInput& input = graph.input;
        const std::vector<Distance> weight = weights_to_verify(input, settings_.seed);
        Progress progress(terminal, "verifying");
        if (graph.turn_aware)
            return verify_turn_order(input.roads(), weight, graph.order, settings_, progress.control());
        return verify_node_order({input.first_out, input.head, weight}, graph.order, settings_, progress.control());
    }

    OrderedGraphArguments arguments_;
    VerifySettings settings_;
    std::string weight_name_;
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<VerifyCommand>(); }

}  // namespace roadcut
