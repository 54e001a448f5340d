// RoutingKit's customization and query times under our orders and those of other tools, as Markdown tables.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "cch_order/tree/quality.h"
#include "osm_import/io/file.h"
#include "tests/bench/routingkit/bench.h"

namespace roadcut::bench {
namespace {

namespace fs = std::filesystem;

constexpr const char* kEngineBenchUsage = R"(usage: routingkit_bench ORDERS BASELINE GRAPH...
       routingkit_bench --trips GRAPH LOG ORDER...
       routingkit_bench --split PLAIN SPLIT [PLAIN SPLIT]...
       routingkit_bench --own BUILD

  ORDERS    a folder with other tools' u32 orders, named GRAPH.NAME.order; ours and RoutingKit's are kept there too
  BASELINE  the NAME that ratios refer to; 'routingkit' is always there
  GRAPH     a folder of RoutingKit vectors; those without coordinates are skipped
  LOG       a trip log, whose trips are timed beside random pairs under each ORDER file; ratios refer to the first
  SPLIT     the map of PLAIN, imported with --split-junctions
  BUILD     a published build; prints the seconds of a query and a customization under its order, then RoutingKit's
)";

/// One figure, by order and then by graph.
using Figures = std::map<std::string, std::vector<double>>;

struct EngineResults {
    std::vector<std::string> graphs;
    std::vector<std::string> orders;
    Figures customization_ms;
    Figures query_us;
    Figures triangles;
    Figures search_arcs;
};

double geometric_mean(const std::vector<double>& values) {
    const double logs =
        std::accumulate(values.begin(), values.end(), 0.0, [](double sum, double x) { return sum + std::log(x); });
    return std::exp(logs / static_cast<double>(values.size()));
}

void measure_graph(const EngineGraph& graph, const fs::path& folder, const std::string& baseline,
                   EngineResults& results) {
    const std::vector<NamedOrder> orders = orders_for(graph, folder);
    std::vector<std::string> names(orders.size());
    std::transform(orders.begin(), orders.end(), names.begin(), [](const NamedOrder& named) { return named.name; });
    if (std::find(names.begin(), names.end(), baseline) == names.end()) {
        throw std::runtime_error(fmt::format("{} has no {}.{}.order", folder.string(), graph.name, baseline));
    }
    if (!results.graphs.empty() && names != results.orders) {
        throw std::runtime_error(fmt::format("{} has orders by other tools for {} than for {}; means need the same",
                                             folder.string(), graph.name, results.graphs.front()));
    }
    results.graphs.push_back(graph.name);
    results.orders = names;

    fmt::print(stderr, "timing {}\n", graph.name);
    const std::vector<EngineTimes> times = time_engine(graph, orders);
    const Graph undirected = simple_graph(graph.first_out, graph.head);
    for (std::size_t i = 0; i < orders.size(); ++i) {
        const OrderQuality quality = evaluate_order(undirected, orders[i].order);
        results.customization_ms[names[i]].push_back(times[i].customization_ms);
        results.query_us[names[i]].push_back(times[i].query_us);
        results.triangles[names[i]].push_back(static_cast<double>(quality.triangles));
        results.search_arcs[names[i]].push_back(quality.search_arcs_avg);
    }
}

void print_by_graph(const std::string& title, const EngineResults& results, const Figures& figures) {
    fmt::print("| {:20} |", title);
    for (const std::string& order : results.orders) fmt::print(" {:>10} |", order);
    fmt::print("\n| {:-<20} |", "");
    for (std::size_t i = 0; i < results.orders.size(); ++i) fmt::print(" {:->10} |", ":");
    for (std::size_t graph = 0; graph < results.graphs.size(); ++graph) {
        fmt::print("\n| {:20} |", results.graphs[graph]);
        for (const std::string& order : results.orders) fmt::print(" {:10.2f} |", figures.at(order)[graph]);
    }
    fmt::print("\n\n");
}

void print_means(const EngineResults& results, const std::string& baseline) {
    fmt::print("Geometric means over {} graphs, and their ratios to {}:\n\n", results.graphs.size(), baseline);
    fmt::print("| order      | customization, ms | ratio | triangles | query, µs | ratio | search arcs |\n");
    fmt::print("| ---------- | ----------------: | ----: | --------: | --------: | ----: | ----------: |\n");
    for (const std::string& order : results.orders) {
        const auto mean = [&](const Figures& figures) { return geometric_mean(figures.at(order)); };
        const auto ratio = [&](const Figures& figures) { return mean(figures) / geometric_mean(figures.at(baseline)); };
        fmt::print("| {:10} | {:17.2f} | {:5.3f} | {:9.3f} | {:9.2f} | {:5.3f} | {:11.3f} |\n", order,
                   mean(results.customization_ms), ratio(results.customization_ms), ratio(results.triangles),
                   mean(results.query_us), ratio(results.query_us), ratio(results.search_arcs));
    }
}

void run_engine_bench(const fs::path& orders, const std::string& baseline, std::span<char*> graphs) {
    fs::create_directories(orders);
    EngineResults results;
    for (const fs::path graph : graphs) {
        if (fs::exists(graph / "first_out") && !fs::exists(graph / "latitude")) {
            fmt::print(stderr, "skipping {}, which has no coordinates\n", graph.string());
            continue;
        }
        measure_graph(load_engine_graph(graph), orders, baseline, results);
    }
    if (results.graphs.empty()) throw std::runtime_error("no graph has coordinates");
    print_by_graph("customization, ms", results, results.customization_ms);
    print_by_graph("query, µs", results, results.query_us);
    print_means(results, baseline);
}

/// Each graph is ordered with several seeds, since one small map's orders differ by more than splitting costs.
void run_split_bench(std::span<char*> folders) {
    constexpr Seed kSeeds = 5;
    fmt::print("| split over plain | nodes | query | customization | search arcs | triangles |\n| --- |{}\n",
               " ---: | ---: | ---: | ---: | ---: |");
    std::array<std::vector<double>, 5> all;
    const auto print_row = [](const std::string& name, const std::array<std::vector<double>, 5>& ratios) {
        fmt::print("| {} |", name);
        for (const std::vector<double>& figure : ratios) fmt::print(" {:.3f} |", geometric_mean(figure));
        fmt::print("\n");
    };
    for (; folders.size() >= 2; folders = folders.subspan(2)) {
        const std::array<EngineGraph, 2> graphs{load_engine_graph(folders[0]), load_engine_graph(folders[1])};
        std::array<std::vector<double>, 5> ratios;
        for (Seed seed = 1; seed <= kSeeds; ++seed) {
            std::vector<NamedOrder> orders;
            std::vector<OrderQuality> quality;
            for (const EngineGraph& graph : graphs) {
                const Graph undirected = simple_graph(graph.first_out, graph.head);
                orders.push_back({"lsflow", compute_order(undirected, preset_parameters(Preset::kLsflow), seed)});
                quality.push_back(evaluate_order(undirected, orders.back().order));
            }
            const std::vector<EngineTimes> times = time_engines({&graphs[0], &graphs[1]}, orders);
            const std::array<double, 5> measured{
                1.0 * graphs[1].node_count() / graphs[0].node_count(), times[1].query_us / times[0].query_us,
                times[1].customization_ms / times[0].customization_ms,
                quality[1].search_arcs_avg / quality[0].search_arcs_avg,
                static_cast<double>(quality[1].triangles) / static_cast<double>(quality[0].triangles)};
            for (std::size_t i = 0; i < measured.size(); ++i) all[i].push_back(ratios[i].emplace_back(measured[i]));
        }
        print_row(graphs[0].name, ratios);
    }
    print_row("geometric mean", all);
}

void run_own_order_bench(const fs::path& build) {
    const EngineGraph graph = load_engine_graph(build);
    const std::vector<NamedOrder> orders{{"published", read_vector<NodeId>(build / "cch_perm")},
                                         {"routingkit", routingkits_order(graph)}};
    for (const EngineTimes& times : time_engine(graph, orders))
        fmt::print("{} {}\n", times.query_us / 1e6, times.customization_ms / 1e3);
}

}  // namespace
}  // namespace roadcut::bench

int main(int argc, char** argv) {
    const bool times_trips = argc > 1 && std::string_view(argv[1]) == "--trips";
    const bool times_own = argc == 3 && std::string_view(argv[1]) == "--own";
    if (!times_own && argc < (times_trips ? 5 : 4)) {
        fmt::print(stderr, "{}", roadcut::bench::kEngineBenchUsage);
        return 2;
    }
    try {
        if (times_trips) {
            roadcut::bench::run_trip_bench(argv[2], argv[3], {argv + 4, argv + argc});
        } else if (times_own) {
            roadcut::bench::run_own_order_bench(argv[2]);
        } else if (std::string_view(argv[1]) == "--split") {
            roadcut::bench::run_split_bench({argv + 2, argv + argc});
        } else {
            roadcut::bench::run_engine_bench(argv[1], argv[2], {argv + 3, argv + argc});
        }
    } catch (const std::exception& error) {
        fmt::print(stderr, "error: {}\n", error.what());
        return 1;
    }
}
