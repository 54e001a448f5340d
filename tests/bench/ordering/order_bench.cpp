// The headline table: the quality and time of each preset on any graphs, beside other tools' orders.

#include <algorithm>
#include <array>
#include <fstream>
#include <map>

#include "cch_order/order.h"
#include "cch_order/tree/quality.h"
#include "pipeline/config/build_config.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/formats/order_file.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/process.h"
#include "tests/bench/ordering/measure.h"

namespace roadcut::bench {
namespace {

constexpr const char* kOrderBenchUsage = R"(order_bench ORDERS BASELINE GRAPH...

  ORDERS    a folder with other tools' orders, named GRAPH.NAME.order; GRAPH.NAME.seconds may give the time of each
  BASELINE  the NAME, or the preset, that ratios refer to
  GRAPH     any graph file)";

/// Search nodes, search arcs, CCH arcs, triangles, deepest search, and seconds, which are not a number if unknown.
using OrderFigures = std::array<double, 6>;

OrderFigures figures_of_order(const Graph& graph, const Order& order, double seconds) {
    const OrderQuality quality = evaluate_order(graph, order);
    return {quality.search_nodes_avg,
            quality.search_arcs_avg,
            static_cast<double>(quality.cch_arcs),
            static_cast<double>(quality.triangles),
            static_cast<double>(quality.search_nodes_max),
            seconds};
}

std::map<std::string, OrderFigures> measure_orders(const std::filesystem::path& file,
                                                   const std::filesystem::path& folder) {
    const Stopwatch reading;
    const Graph graph = read_graph(file).graph;
    const double reading_seconds = reading.seconds();
    std::map<std::string, OrderFigures> figures;
    for (std::size_t i = 0; i < kPresetNames.size(); ++i) {
        const Stopwatch ordering;
        const Order order = compute_order(graph, preset_parameters(Preset(i)), kDefaultSeed);
        figures[std::string(kPresetNames.at(i))] = figures_of_order(graph, order, reading_seconds + ordering.seconds());
    }
    for (std::filesystem::path path : std::filesystem::directory_iterator(folder)) {
        if (path.extension() != ".order" || path.stem().stem() != (file / "").parent_path().filename()) continue;
        const Order order = read_order(path, graph.node_count());
        double seconds = 0;
        if (!(std::ifstream(path.replace_extension(".seconds")) >> seconds)) seconds = std::nan("");
        figures[path.stem().extension().string().substr(1)] = figures_of_order(graph, order, seconds);
    }
    return figures;
}

void print_row(const std::string& name, const OrderFigures& ratios) {
    fmt::print("| {} |", name);
    for (const double ratio : ratios) fmt::print(" {} |", std::isnan(ratio) ? "" : fmt::format("{:.3f}", ratio));
    fmt::print("\n");
}

void compare_orders(Arguments arguments) {
    const std::string& baseline = arguments[1];
    std::map<std::string, std::array<GeometricMean, 6>> means;
    fmt::print("| order | search nodes | search arcs | CCH arcs | triangles | deepest search | time |\n");
    for (const std::string& file : arguments.subspan(2)) {
        const std::map<std::string, OrderFigures> figures = measure_orders(file, arguments[0]);
        if (!figures.contains(baseline))
            throw std::runtime_error(fmt::format("{} has no order '{}' for {}", arguments[0], baseline, file));
        for (auto [name, ratios] : figures) {
            for (std::size_t i = 0; i < ratios.size(); ++i) means[name][i].add(ratios[i] /= figures.at(baseline)[i]);
            if (name != baseline) print_row(fmt::format("{} on {}", name, file), ratios);
        }
    }
    for (const auto& [name, mean] : means) {
        OrderFigures ratios;
        std::ranges::transform(mean, ratios.begin(), &GeometricMean::value);
        print_row(name + ", geometric mean", ratios);
    }
}

}  // namespace
}  // namespace roadcut::bench

int main(int argc, char** argv) {
    using namespace roadcut::bench;
    return run_bench(argc, argv, 3, kOrderBenchUsage,
                     [](Arguments arguments) { roadcut::run_on_threads(1, [&] { compare_orders(arguments); }); });
}
