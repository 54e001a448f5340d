// RoutingKit's times for the trips of a log, under given order files.
#include <fmt/core.h>

#include "pipeline/demand/trip_log.h"
#include "pipeline/formats/order_file.h"
#include "tests/bench/routingkit/bench.h"

namespace roadcut::bench {
namespace {

/// From each place of a row to the next. If no row has two, from each place of the log to the next.
std::vector<Query> queries_of_log(const std::filesystem::path& graph, const std::filesystem::path& log) {
    std::vector<Query> within_rows;
    std::vector<Query> consecutive;
    LoggedPlace previous;
    const UndirectedInput input = read_graph(graph, {.coordinates = true});
    read_trip_log({log, {}}, {graph, input}, [&](std::span<const LoggedPlace> places) {
        for (const LoggedPlace& place : places) {
            if (previous.node != kNoNode)
                (previous.row == place.row ? within_rows : consecutive).emplace_back(previous.node, place.node);
            previous = place;
        }
    });
    if (within_rows.empty() && consecutive.empty()) throw std::runtime_error(log.string() + " has only one place");
    return within_rows.empty() ? consecutive : within_rows;
}

}  // namespace

void run_trip_bench(const std::filesystem::path& folder, const std::filesystem::path& log,
                    std::span<char*> order_files) {
    const EngineGraph graph = load_engine_graph(folder);
    std::vector<NamedOrder> orders;
    for (const std::filesystem::path file : order_files)
        orders.push_back({file.filename(), read_order(file, graph.node_count())});
    const std::vector<Query> trips = queries_of_log(folder, log);
    const std::vector<EngineTimes> times = time_engine(graph, orders, trips);

    fmt::print("{} trips on {}, with ratios to {}:\n\n", trips.size(), graph.name, orders.front().name);
    fmt::print("| {:24} | trip, µs | ratio | random pair, µs | ratio | customization, ms | ratio |\n", "order");
    fmt::print("| {:-<24} | -------: | ----: | --------------: | ----: | ----------------: | ----: |\n", "");
    for (std::size_t i = 0; i < orders.size(); ++i) {
        const auto& [customization, query, trip] = times[i];
        fmt::print("| {:24} | {:8.2f} | {:5.3f} | {:15.2f} | {:5.3f} | {:17.2f} | {:5.3f} |\n", orders[i].name, trip,
                   trip / times.front().trip_us, query, query / times.front().query_us, customization,
                   customization / times.front().customization_ms);
    }
}

}  // namespace roadcut::bench
