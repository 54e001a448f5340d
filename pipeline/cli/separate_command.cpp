#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "osm_import/io/output_file.h"
#include "pipeline/cli/command.h"
#include "pipeline/cli/graph_argument.h"
#include "pipeline/cli/mistaken_paths.h"
#include "pipeline/config/separator_settings.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/formats/id_files.h"
#include "pipeline/support/json.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/process.h"
#include "separator/lsflow.h"

namespace roadcut {
namespace {

std::string parts_text(const Separation& separation) {
    std::string text(2 * separation.part.size(), '\n');
    for (std::size_t v = 0; v < separation.part.size(); ++v) text[2 * v] = static_cast<char>('0' + separation.part[v]);
    return text;
}

std::string parts_table(const Separation& separation, const IdIndex& ids) {
    std::string text = "id,part\n";
    for (NodeId v = 0; v < ids.size(); ++v)
        text += fmt::format("{},{}\n", as_csv_field(ids[v]), static_cast<int>(separation.part[v]));
    return text;
}

/// Sizes are sums of node weights, where the graph has them.
std::string describe_separation(const WeightedGraph& graph, const Separation& separation, bool as_json) {
    const auto [first, second] = separation.sizes.mass;
    const Mass total = graph.total_mass();
    const Mass half = std::max<Mass>((total + 1) / 2, 1);
    const double balance = static_cast<double>(std::max(first, second)) / static_cast<double>(half);
    const Mass separator = total - first - second;
    if (as_json) {
        return Json{{"separator", separator}, {"blocks", {first, second}}, {"balance", balance}}.dump();
    }
    const auto count = [](Mass mass) { return format_count(static_cast<std::uint64_t>(mass)); };
    return fmt::format("separator  {}\nblocks     {} and {}\nbalance    {:.3f}", count(separator), count(first),
                       count(second), balance);
}

class SeparateCommand final : public Command {
  public:
    [[nodiscard]] CommandHelp help() const override {
        return {"separate",
                "Find a small node separator of a graph with LSFlow",
                {"roadcut separate mesh.graph -o mesh.parts  # LSFlow with alpha 1 and imbalance 0.2",
                 "roadcut separate mesh.graph -o mesh.parts --algorithm flow --alpha 0.5 --imbalance 0.03"}};
    }

    void declare(Options& options) override {
        parameters_.dissection.separator = single_separator_parameters();
        graph_.declare(options);
        options.output(
            "FILE", output_,
            "Gets a line for each node: 0 or 1 for its block, or 2 for the separator; for a table, after its id");
        for (const std::string_view key : separator_setting_keys()) {
            std::string name = fmt::format("--{}", key);
            std::replace(name.begin(), name.end(), '_', '-');
            options
                .add(name, "VALUE", std::string(separator_setting_help(key)),
                     [this, key](const std::string& value) { apply_separator_setting(parameters_, key, value); })
                .shown_default = separator_setting_value(parameters_.dissection.separator, key);
        }
        options.seed(seed_);
        options.threads();
        options.json(json_);
    }

    ExitStatus run(Terminal& terminal) override {
        refuse_to_overwrite_graph(graph_.path(), output_);
        refuse_to_overwrite_input(output_);
        UndirectedInput input = graph_.read({.weights = true}, terminal);
        check_writable(output_);
        const WeightedGraph graph = with_weights(std::move(input.graph), input.node_weight, input.edge_weight);
        const Separation separation =
            Lsflow(throw_if_stop_requested).separate(graph, parameters_.dissection.separator, seed_);
        write_file(output_, input.table ? parts_table(separation, input.table->ids) : parts_text(separation));
        terminal.result(describe_separation(graph, separation, json_));
        return ExitStatus::kSuccess;
    }

  private:
    GraphArgument graph_;
    std::filesystem::path output_;
    OrderParameters parameters_;
    Seed seed_ = kDefaultSeed;
    bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> separate_command() { return std::make_unique<SeparateCommand>(); }

}  // namespace roadcut
