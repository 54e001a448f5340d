// Measures the table of docs/turns.md, on one thread: turn_bench FOLDER...

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <ctime>

#include "cch_order/polish/polish.h"
#include "cch_order/tree/quality.h"
#include "cch_order/turns/turn_order.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/support/process.h"
#include "tests/support/directed_cch.h"

namespace roadcut {
namespace {

Order order_as_published(const RoadsWithTurns& roads, const OrderParameters& parameters) {
    return compute_turn_order(roads, parameters, kDefaultSeed);
}

Order order_without_directions(const RoadsWithTurns& roads, const OrderParameters& parameters) {
    const SegmentGraph segments = segment_graph(roads, allowed_turns(roads));
    const Order segment_order = compute_order(segments.graph, parameters, kDefaultSeed);
    return polish_cell(whole_graph_cell(turn_expanded_graph(roads)),
                       arcs_by_segment(segments.segment_of, segment_order), parameters.polish);
}

Order order_expanded_graph(const RoadsWithTurns& roads, const OrderParameters& parameters) {
    const Graph expanded = turn_expanded_graph(roads);
    Order order = compute_order(expanded, parameters, kDefaultSeed);
    group_cuts_by_direction(expanded, allowed_turns(roads), order);
    return order;
}

struct Method {
    const char* name;
    Order (*order)(const RoadsWithTurns&, const OrderParameters&);
};

constexpr std::array<Method, 3> kMethods{{{"road cuts", order_as_published},
                                          {"road cuts, without step 3", order_without_directions},
                                          {"expanded graph, with step 3", order_expanded_graph}}};

using Figures = std::array<double, 6>;

Figures measure(const Method& method, const RoadsWithTurns& roads) {
    const std::clock_t start = std::clock();
    const Order order = method.order(roads, preset_parameters(Preset::kLsflow));
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    const OrderQuality quality = evaluate_order(turn_expanded_graph(roads), order);
    return {quality.search_nodes_avg,
            quality.search_arcs_avg,
            static_cast<double>(quality.cch_arcs),
            static_cast<double>(quality.triangles),
            static_cast<double>(testing::directed_triangles(allowed_turns(roads), order)),
            seconds};
}

void print_row(std::string_view name, const Figures& figures) {
    fmt::print("| {} |", name);
    for (const double figure : figures) fmt::print(" {:.{}f} |", figure, figure < 100 ? 2 : 0);
    fmt::print("\n");
}

void compare_methods(std::span<char*> folders) {
    fmt::print("| method | search nodes | search arcs | CCH arcs | triangles | directed triangles | CPU time |\n");
    std::array<Figures, kMethods.size()> mean_ratios;
    for (Figures& ratios : mean_ratios) ratios.fill(1);
    for (const char* folder : folders) {
        fmt::print("{}\n", folder);
        const DirectedInput input = read_directed_graph(folder, {.turns = true});
        std::array<Figures, kMethods.size()> figures{};
        for (std::size_t m = 0; m < kMethods.size(); ++m) {
            figures[m] = measure(kMethods[m], input.roads());
            print_row(kMethods[m].name, figures[m]);
            for (std::size_t f = 0; f < figures[m].size(); ++f) {
                mean_ratios[m][f] *= std::pow(figures[m][f] / figures[0][f], 1 / static_cast<double>(folders.size()));
            }
        }
    }
    fmt::print("Geometric means, relative to the first method\n");
    for (std::size_t m = 0; m < kMethods.size(); ++m) print_row(kMethods[m].name, mean_ratios[m]);
}

}  // namespace
}  // namespace roadcut

int main(int argc, char** argv) try {
    if (argc < 2) throw std::invalid_argument("usage: turn_bench FOLDER...");
    roadcut::run_on_threads(1, [&] { roadcut::compare_methods({argv + 1, argv + argc}); });
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
}
