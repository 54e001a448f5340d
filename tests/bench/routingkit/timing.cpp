#include <fmt/core.h>
#include <routingkit/customizable_contraction_hierarchy.h>
#include <routingkit/dijkstra.h>

#include <algorithm>
#include <ctime>
#include <deque>
#include <map>

#include "tests/bench/routingkit/bench.h"

namespace roadcut::bench {
namespace {

constexpr std::size_t kRounds = 11;
constexpr std::size_t kQueriesPerRound = 4000;
constexpr std::size_t kCheckedSources = 10;
constexpr std::size_t kCheckedTargetsPerSource = 100;

/// RoutingKit's objects point to each other, so an engine must stay where it was made.
struct Engine {
    Engine(const EngineGraph& roads, const Order& order)
        : graph(roads), cch(order, graph.tail, graph.head), metric(cch, graph.weight), query(metric.customize()) {}
    Engine(const Engine&) = delete;

    unsigned distance(NodeId source, NodeId target) {
        return query.reset().add_source(source).add_target(graph.arrival_node[target]).run().get_distance();
    }

    const EngineGraph& graph;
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

void check_against_dijkstra(Engine& engine, const std::string& order_name, Random random) {
    const EngineGraph& graph = engine.graph;
    RoutingKit::Dijkstra dijkstra(graph.first_out, graph.tail, graph.head);
    for (std::size_t search = 0; search < kCheckedSources; ++search) {
        const NodeId source = random.below(graph.arrival_node.size());
        dijkstra.reset().add_source(source);
        while (!dijkstra.is_finished()) dijkstra.settle(RoutingKit::ScalarGetWeight(graph.weight));
        for (std::size_t check = 0; check < kCheckedTargetsPerSource; ++check) {
            const NodeId target = random.below(graph.arrival_node.size());
            if (engine.distance(source, target) == dijkstra.get_distance_to(graph.arrival_node[target])) continue;
            throw std::runtime_error(fmt::format("{}, {}: the distance from {} to {} is not Dijkstra's", graph.name,
                                                 order_name, source, target));
        }
    }
}

}  // namespace

std::vector<EngineTimes> time_engine(const EngineGraph& graph, const std::vector<NamedOrder>& orders,
                                     std::span<const Query> trips) {
    return time_engines(std::vector(orders.size(), &graph), orders, trips);
}

std::vector<EngineTimes> time_engines(const std::vector<const EngineGraph*>& graphs,
                                      const std::vector<NamedOrder>& orders, std::span<const Query> trips) {
    const std::size_t junctions = graphs.front()->arrival_node.size();
    std::deque<Engine> engines;
    for (std::size_t i = 0; i < orders.size(); ++i) engines.emplace_back(*graphs[i], orders[i].order);

    Random random(kDefaultSeed);
    std::vector<Query> queries(kQueriesPerRound);
    std::vector<Query> drawn_trips(trips.empty() ? 0 : kQueriesPerRound);
    for (std::size_t round = 0; round < kRounds; ++round) {
        for (auto& query : queries) query = {random.below(junctions), random.below(junctions)};
        for (Query& trip : drawn_trips) trip = trips[random.below(trips.size())];
        std::map<const EngineGraph*, std::vector<unsigned>> agreed;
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
            if (distances != agreed.try_emplace(&engine.graph, distances).first->second)
                throw std::runtime_error(engine.graph.name + ": two orders give different distances");
        }
    }
    for (std::size_t i = 0; i < orders.size(); ++i) check_against_dijkstra(engines[i], orders[i].name, random);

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
