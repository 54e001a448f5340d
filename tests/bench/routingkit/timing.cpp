#include <fmt/core.h>
#include <routingkit/customizable_contraction_hierarchy.h>
#include <routingkit/dijkstra.h>

#include <algorithm>
#include <ctime>
#include <deque>

#include "tests/bench/routingkit/bench.h"

namespace roadcut::bench {
namespace {

constexpr std::size_t kRounds = 11;
constexpr std::size_t kQueriesPerRound = 4000;
constexpr std::size_t kCheckedSources = 10;
constexpr std::size_t kCheckedTargetsPerSource = 100;

/// RoutingKit's objects point to each other, so an engine must stay where it was made.
struct Engine {
    Engine(const EngineGraph& graph, const Order& order)
        : cch(order, graph.tail, graph.head), metric(cch, graph.weight), query(metric.customize()) {}
    Engine(const Engine&) = delete;

    unsigned distance(NodeId source, NodeId target) {
        return query.reset().add_source(source).add_target(target).run().get_distance();
    }

    RoutingKit::CustomizableContractionHierarchy cch;
    RoutingKit::CustomizableContractionHierarchyMetric metric;
    RoutingKit::CustomizableContractionHierarchyQuery query;
    std::vector<double> customization_seconds;
    std::vector<double> query_seconds;
    std::vector<double> trip_seconds;
};

/// Processor time, which other programs on the machine disturb less than the clock's.
template <typename Work>
double seconds_for(const Work& work) {
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

double median_of(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

void check_against_dijkstra(const EngineGraph& graph, const std::vector<NamedOrder>& orders,
                            std::deque<Engine>& engines, Random& random) {
    RoutingKit::Dijkstra dijkstra(graph.first_out, graph.tail, graph.head);
    for (std::size_t search = 0; search < kCheckedSources; ++search) {
        const NodeId source = random.below(graph.node_count());
        dijkstra.reset().add_source(source);
        while (!dijkstra.is_finished()) dijkstra.settle(RoutingKit::ScalarGetWeight(graph.weight));

        for (std::size_t check = 0; check < kCheckedTargetsPerSource; ++check) {
            const NodeId target = random.below(graph.node_count());
            for (std::size_t i = 0; i < engines.size(); ++i) {
                if (engines[i].distance(source, target) == dijkstra.get_distance_to(target)) continue;
                throw std::runtime_error(fmt::format("{}, {}: the distance from {} to {} is not Dijkstra's", graph.name,
                                                     orders[i].name, source, target));
            }
        }
    }
}

}  // namespace

std::vector<EngineTimes> time_engine(const EngineGraph& graph, const std::vector<NamedOrder>& orders,
                                     std::span<const Query> trips) {
    std::deque<Engine> engines;
    for (const NamedOrder& named : orders) engines.emplace_back(graph, named.order);

    Random random(kDefaultSeed);
    std::vector<Query> queries(kQueriesPerRound);
    std::vector<Query> drawn_trips(trips.empty() ? 0 : kQueriesPerRound);
    for (std::size_t round = 0; round < kRounds; ++round) {
        for (auto& query : queries) query = {random.below(graph.node_count()), random.below(graph.node_count())};
        for (Query& trip : drawn_trips) trip = trips[random.below(trips.size())];
        std::vector<unsigned> agreed;
        // Each round starts with another order, so that none always has the same place in the turn.
        for (std::size_t turn = 0; turn < engines.size(); ++turn) {
            Engine& engine = engines[(round + turn) % engines.size()];
            std::vector<unsigned> distances;
            distances.reserve(queries.size() + drawn_trips.size());
            engine.customization_seconds.push_back(seconds_for([&] { engine.metric.customize(); }));
            const auto time_queries = [&](const std::vector<Query>& pairs) {
                return seconds_for([&] {
                    for (const auto& [source, target] : pairs) distances.push_back(engine.distance(source, target));
                });
            };
            engine.query_seconds.push_back(time_queries(queries));
            engine.trip_seconds.push_back(time_queries(drawn_trips));
            if (turn == 0) agreed = distances;
            if (distances != agreed) throw std::runtime_error(graph.name + ": two orders give different distances");
        }
    }
    check_against_dijkstra(graph, orders, engines, random);

    std::vector<EngineTimes> times;
    times.reserve(engines.size());
    for (const Engine& engine : engines) {
        times.push_back({1e3 * median_of(engine.customization_seconds),
                         1e6 * median_of(engine.query_seconds) / kQueriesPerRound,
                         1e6 * median_of(engine.trip_seconds) / kQueriesPerRound});
    }
    return times;
}

}  // namespace roadcut::bench
