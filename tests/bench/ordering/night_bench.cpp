// Replays nights of changes, and compares warm orders with cold ones of the same graphs.

#include <algorithm>

#include "cch_order/tree/quality.h"
#include "cch_order/warm_start/warm_start.h"
#include "osm_import/import.h"
#include "pipeline/config/build_config.h"
#include "pipeline/fetch/changes/change_files.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/import/profiles.h"
#include "pipeline/nightly/order_stage.h"
#include "pipeline/support/names.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/process.h"
#include "tests/bench/ordering/measure.h"
#include "tests/support/night_changes.h"

namespace roadcut::bench {
namespace {

constexpr const char* kNightBenchUsage =
    R"(night_bench PRESET EFFORT EXTRACT CHANGES PROFILE   real nights, one for each change file
       night_bench PRESET EFFORT GRAPH                     thirty simulated nights)";

struct Nights {
    Graph first;
    unsigned count;
    unsigned nights_per_cold_order;
    /// Given the night's number, from 1, and the graph and order of the night before.
    std::function<testing::NextNight(unsigned, const Graph&, const Order&)> next;
};

/// 0.1% of the roads change: a third are removed, a third split, and as many added. Cold orders take most of the
/// benchmark's time, so only every fifth night gets one.
Nights simulated_nights(const std::string& file) {
    return {
        read_graph(file).graph, 30, 5, [](unsigned night, const Graph& graph, const Order& order) {
            return testing::NightChanges(graph, night).edit_roads(0.001 / 3).cross_top_separators(order, 2).finish();
        }};
}

Nights real_nights(const std::string& extract, const std::filesystem::path& changes, const std::string& profile) {
    const std::vector<std::filesystem::path> files =
        find_change_files({&changes, 1}, osm::read_header(extract).sequence_number).files;
    osm::ImportOptions options;
    options.extracts = {extract};
    options.changes.resize(1);
    std::vector<osm::RoadNetwork> networks{osm::import_roads(load_profile(profile), options).network};
    for (const std::filesystem::path& file : files) {
        options.changes[0].files.push_back({file, file.string()});
        networks.push_back(osm::import_roads(load_profile(profile), options).network);
    }
    const auto graph_of = [](const osm::RoadNetwork& network) { return simple_graph(network.first_out, network.head); };
    return {graph_of(networks[0]), static_cast<unsigned>(files.size()), 1,
            [=](unsigned night, const Graph&, const Order&) {
                return testing::NextNight{graph_of(networks[night]),
                                          match_osm_ids(networks[night - 1].osm_node_id, networks[night].osm_node_id)};
            }};
}

void replay(const Nights& nights, const OrderParameters& parameters, double effort) {
    Graph graph = nights.first;
    Order order = compute_order(graph, parameters, kDefaultSeed);
    double warm_seconds = 0;
    double cold_seconds = 0;
    GeometricMean mean;
    double worst = 0;
    fmt::print("warm / cold search arcs on night");
    for (unsigned night = 1; night <= nights.count; ++night) {
        testing::NextNight next = nights.next(night, graph, order);
        double start = cpu_seconds();
        auto warm = warm_order(next.graph, {graph, order, next.new_id}, parameters, {effort, night}, kDefaultSeed);
        order = warm ? std::move(warm->order) : compute_order(next.graph, parameters, kDefaultSeed);
        warm_seconds += cpu_seconds() - start;
        graph = std::move(next.graph);
        if (night % nights.nights_per_cold_order != 0) continue;

        start = cpu_seconds();
        const Order cold = compute_order(graph, parameters, kDefaultSeed);
        cold_seconds += (cpu_seconds() - start) * nights.nights_per_cold_order;
        const double ratio = evaluate_order(graph, order).search_arcs_avg / evaluate_order(graph, cold).search_arcs_avg;
        mean.add(ratio);
        worst = std::max(worst, ratio);
        fmt::print(" {}: {:.3f},", night, ratio);
    }
    fmt::print("\nmean {:.3f}, worst {:.3f}; warm / cold time {:.3f}, of {:.0f} ms a night\n", mean.value(), worst,
               warm_seconds / cold_seconds, 1'000 * cold_seconds / nights.count);
}

}  // namespace
}  // namespace roadcut::bench

int main(int argc, char** argv) {
    using namespace roadcut;
    return bench::run_bench(argc, argv, argc > 4 ? 5 : 3, bench::kNightBenchUsage, [](bench::Arguments arguments) {
        const OrderParameters parameters = preset_parameters(Preset(choose_name(arguments[0], kPresetNames)));
        const double effort = number_between(arguments[1], 0, 100);
        const bench::Nights nights = arguments.size() > 3 ? bench::real_nights(arguments[2], arguments[3], arguments[4])
                                                          : bench::simulated_nights(arguments[2]);
        run_on_threads(1, [&] { bench::replay(nights, parameters, effort); });
    });
}
