#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "cch_order/order.h"

namespace roadcut::bench {

struct EngineGraph {
    std::string name;
    std::vector<ArcId> first_out;
    std::vector<NodeId> tail;
    std::vector<NodeId> head;
    std::vector<unsigned> weight;
    std::vector<float> latitude;
    std::vector<float> longitude;
    /// For each node at which a query may start, where one to it ends.
    std::vector<NodeId> arrival_node;

    [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(first_out.size() - 1); }
};

struct NamedOrder {
    std::string name;
    Order order;
};

struct EngineTimes {
    double customization_ms = 0;
    double query_us = 0;
    double trip_us = 0;
};

/// A source and a target.
using Query = std::pair<NodeId, NodeId>;

/// A folder of vectors with coordinates. The weights are its travel times, or else its arcs' lengths.
EngineGraph load_engine_graph(const std::filesystem::path& folder);

/// By Inertial Flow.
Order routingkits_order(const EngineGraph& graph);

/// Our three presets, RoutingKit's own order, and each other file GRAPH.NAME.order of the folder. The first four are
/// computed and stored there unless they already are.
std::vector<NamedOrder> orders_for(const EngineGraph& graph, const std::filesystem::path& folder);

/// For each order, the median over several rounds in which the orders take turns, on one thread. Throws if any order
/// gives a wrong distance. Queries are between random pairs, and trips are drawn from `trips` if there are any.
std::vector<EngineTimes> time_engine(const EngineGraph& graph, const std::vector<NamedOrder>& orders,
                                     std::span<const Query> trips = {});

/// The same for graphs with the same junctions, each under its own order.
std::vector<EngineTimes> time_engines(const std::vector<const EngineGraph*>& graphs,
                                      const std::vector<NamedOrder>& orders, std::span<const Query> trips = {});

/// Prints the times for the trips of a log under each order, with ratios to the first.
void run_trip_bench(const std::filesystem::path& folder, const std::filesystem::path& log,
                    std::span<char*> order_files);

}  // namespace roadcut::bench
