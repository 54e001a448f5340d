// Compares ways to order the turn-expanded graph, on one thread: turn_bench FOLDER...

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <ctime>

#include "cch_order/polish/polish.h"
#include "cch_order/tree/quality.h"
#include "cch_order/turns/turn_order.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/support/threads.h"
#include "tests/support/directed_cch.h"

namespace roadcut {
namespace {

/// Dissects by cuts of the road graph. Those are the separators of a graph with one node for all arcs between two
/// junctions, which is half as large as the expanded graph but takes a one-way road for as costly as any other.
Order order_by_road_cuts(const RoadsWithTurns& roads, const OrderParameters& parameters) {
    std::vector<NodeId> road_of;
    std::vector<std::vector<ArcId>> arcs_of;
    for (NodeId v = 0; v + 1 < roads.first_out.size(); ++v) {
        for (ArcId a = roads.first_out[v]; a < roads.first_out[v + 1]; ++a) {
            const NodeId w = roads.head[a];
            ArcId back = roads.first_out[w];
            while (w < v && back < roads.first_out[w + 1] && roads.head[back] != v) ++back;
            const bool is_known = w < v && back < roads.first_out[w + 1];
            road_of.push_back(is_known ? road_of[back] : static_cast<NodeId>(arcs_of.size()));
            (is_known ? arcs_of[road_of[a]] : arcs_of.emplace_back()).push_back(a);
        }
    }
    const Graph expanded = turn_expanded_graph(roads);
    std::vector<NodeId> tails;
    std::vector<NodeId> heads;
    for (ArcId a = 0; a < expanded.node_count(); ++a) {
        for (const ArcId b : expanded.neighbours(a)) {
            if (b < a) continue;
            tails.push_back(road_of[a]);
            heads.push_back(road_of[b]);
        }
    }
    Order order;
    const Graph road_graph = simple_graph(static_cast<NodeId>(arcs_of.size()), tails, heads);
    for (const NodeId road : compute_order(road_graph, {}, parameters, kDefaultSeed)) {
        order.insert(order.end(), arcs_of[road].begin(), arcs_of[road].end());
    }
    return polish_order(expanded, order, parameters);
}

Order order_as_published(const RoadsWithTurns& roads, const OrderParameters& parameters) {
    return compute_turn_order(roads, {}, parameters, kDefaultSeed);
}

Order order_without_directions(const RoadsWithTurns& roads, const OrderParameters& parameters) {
    return compute_order(turn_expanded_graph(roads), {}, parameters, kDefaultSeed);
}

struct Method {
    const char* name;
    Order (*order)(const RoadsWithTurns&, const OrderParameters&);
    Preset preset;
};

constexpr std::array<Method, 4> kMethods{{{"expanded graph, lsflow", order_as_published, Preset::kLsflow},
                                          {"expanded graph, fast", order_as_published, Preset::kFast},
                                          {"road cuts, lsflow", order_by_road_cuts, Preset::kLsflow},
                                          {"without directions", order_without_directions, Preset::kLsflow}}};

using Figures = std::array<double, 6>;

Figures measure(const Method& method, const RoadsWithTurns& roads) {
    const std::clock_t start = std::clock();
    const Order order = method.order(roads, preset_parameters(method.preset));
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
