// What each ingredient of the default preset contributes: the figures without it, as ratios to those with it.

#include <array>

#include "cch_order/order.h"
#include "cch_order/tree/quality.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/support/process.h"
#include "tests/bench/ordering/measure.h"

namespace roadcut::bench {
namespace {

struct Omission {
    const char* name;
    void (*apply)(OrderParameters&);
};

constexpr std::array<Omission, 11> kOmissions{{
    {"reductions", [](OrderParameters& p) { p.reduction.enabled = false; }},
    {"free balance",
     [](OrderParameters& p) {
         p.dissection.separator.goal = Goal::kSmallest;
         p.dissection.separator.imbalance = SeparatorParameters().imbalance;
     }},
    {"flows", [](OrderParameters& p) { p.dissection.separator.sweep.corridor_share = 0; }},
    {"local search", [](OrderParameters& p) { p.dissection.separator.algorithm = Algorithm::kFlow; }},
    {"localized search", [](OrderParameters& p) { p.dissection.separator.local_search.subset_size = 0; }},
    {"several tries", [](OrderParameters& p) { p.dissection.separator.initial.tries = 1; }},
    {"boundary mass", [](OrderParameters& p) { p.dissection.boundary_share = 0; }},
    {"minimum degree", [](OrderParameters& p) { p.dissection.tiny_cell_nodes = 0; }},
    {"regrouping", [](OrderParameters& p) { p.kernel_polish = {}; }},
    {"depth forecast", [](OrderParameters& p) { p.dissection.depth_share = 0; }},
    {"depth in the cost", [](OrderParameters& p) { p.weights.deepest_search = 0; }},
}};

constexpr std::size_t kSeeds = 3;

using Figures = std::array<GeometricMean, 6>;

Figures figures_of(std::span<const Graph> graphs, const OrderParameters& parameters) {
    Figures figures;
    for (std::size_t run = 0; run < kSeeds * graphs.size(); ++run) {
        const Graph& graph = graphs[run / kSeeds];
        const double start = cpu_seconds();
        const Order order = compute_order(graph, parameters, kDefaultSeed + run % kSeeds);
        figures[5].add(cpu_seconds() - start);
        const OrderQuality quality = evaluate_order(graph, order);
        figures[0].add(quality.search_nodes_avg);
        figures[1].add(quality.search_arcs_avg);
        figures[2].add(static_cast<double>(quality.cch_arcs));
        figures[3].add(static_cast<double>(quality.triangles));
        figures[4].add(static_cast<double>(quality.search_nodes_max));
    }
    return figures;
}

void compare_omissions(Arguments files) {
    std::vector<Graph> graphs;
    for (const std::string& file : files) graphs.push_back(read_graph(file).graph);
    const Figures with_all = figures_of(graphs, preset_parameters(Preset::kLsflow));
    fmt::print("| without | search nodes | search arcs | CCH arcs | triangles | deepest search | time |\n");
    for (const Omission& omission : kOmissions) {
        OrderParameters parameters = preset_parameters(Preset::kLsflow);
        omission.apply(parameters);
        const Figures without = figures_of(graphs, parameters);
        fmt::print("| {} |", omission.name);
        for (std::size_t i = 0; i < without.size(); ++i)
            fmt::print(" {:.3f} |", without[i].value() / with_all[i].value());
        fmt::print("\n");
    }
}

}  // namespace
}  // namespace roadcut::bench

int main(int argc, char** argv) {
    using namespace roadcut::bench;
    return run_bench(argc, argv, 1, "ingredient_bench GRAPH...",
                     [](Arguments files) { roadcut::run_on_threads(1, [&] { compare_omissions(files); }); });
}
