// Replays 30 nights of changes, and compares warm orders with cold ones of the same graphs.

#include "cch_order/tree/quality.h"
#include "cch_order/warm_start/warm_start.h"
#include "pipeline/config/preset_names.h"
#include "pipeline/formats/graph_file.h"
#include "pipeline/support/names.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/threads.h"
#include "tests/bench/ordering/measure.h"
#include "tests/support/night_changes.h"

namespace roadcut::bench {
namespace {

constexpr unsigned kNights = 30;
/// 0.1% of the roads change: a third are removed, a third split, and as many added.
constexpr double kShareOfEachEdit = 0.001 / 3;
constexpr unsigned kRoadsAcrossTopSeparators = 2;
/// Cold orders take most of the benchmark's time, so only every so many nights get one, each with its own seed.
constexpr unsigned kNightsPerColdOrder = 5;

void replay(const std::filesystem::path& file, const OrderParameters& parameters, double effort) {
    Graph graph = read_graph(file).graph;
    Order order = compute_order(graph, parameters, kDefaultSeed);
    double warm_seconds = 0;
    double cold_seconds = 0;
    GeometricMean ratio;
    fmt::print("{}: warm / cold search arcs on night", file.filename().string());
    for (unsigned night = 1; night <= kNights; ++night) {
        testing::NextNight next = testing::NightChanges(graph, night)
                                      .edit_roads(kShareOfEachEdit)
                                      .cross_top_separators(order, kRoadsAcrossTopSeparators)
                                      .finish();
        double start = cpu_seconds();
        order = warm_order(next.graph, {graph, order, next.new_id}, parameters, {effort, night}, kDefaultSeed)
                    .value()
                    .order;
        warm_seconds += cpu_seconds() - start;
        graph = std::move(next.graph);
        if (night % kNightsPerColdOrder != 0) continue;

        start = cpu_seconds();
        const Order cold = compute_order(graph, parameters, night);
        cold_seconds += (cpu_seconds() - start) * kNightsPerColdOrder;
        const double tonight =
            evaluate_order(graph, order).search_arcs_avg / evaluate_order(graph, cold).search_arcs_avg;
        ratio.add(tonight);
        fmt::print(" {}: {:.3f},", night, tonight);
    }
    fmt::print(" mean {:.3f}; warm / cold time {:.3f}\n", ratio.value(), warm_seconds / cold_seconds);
}

}  // namespace
}  // namespace roadcut::bench

int main(int argc, char** argv) {
    using namespace roadcut;
    return bench::run_bench(argc, argv, 3, "night_bench PRESET EFFORT GRAPH...", [](bench::Arguments arguments) {
        const OrderParameters parameters = preset_parameters(Preset(choose_name(arguments[0], kPresetNames)));
        const double effort = number_between(arguments[1], 0, 100);
        for (const std::string& file : arguments.subspan(2)) {
            run_on_threads(1, [&] { bench::replay(file, parameters, effort); });
        }
    });
}
