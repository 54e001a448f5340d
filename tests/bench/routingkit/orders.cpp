#include <fmt/core.h>
#include <routingkit/geo_dist.h>
#include <routingkit/inverse_vector.h>
#include <routingkit/nested_dissection.h>
#include <routingkit/permutation.h>
#include <routingkit/vector_io.h>

#include <algorithm>
#include <set>

#include "tests/bench/routingkit/bench.h"

namespace roadcut::bench {
namespace {

namespace fs = std::filesystem;

fs::path order_file(const EngineGraph& graph, const fs::path& folder, const std::string& name) {
    return folder / fmt::format("{}.{}.order", graph.name, name);
}

void store_order(const fs::path& file, const std::function<Order()>& compute) {
    fmt::print(stderr, "computing {}\n", file.string());
    const std::string unfinished = file.string() + ".part";
    RoutingKit::save_vector(unfinished, compute());
    fs::rename(unfinished, file);
}

}  // namespace

EngineGraph load_engine_graph(const fs::path& folder) {
    EngineGraph graph;
    graph.name = fs::canonical(folder).filename();
    graph.first_out = RoutingKit::load_vector<ArcId>(folder / "first_out");
    graph.tail = RoutingKit::invert_inverse_vector(graph.first_out);
    graph.head = RoutingKit::load_vector<NodeId>(folder / "head");
    graph.latitude = RoutingKit::load_vector<float>(folder / "latitude");
    graph.longitude = RoutingKit::load_vector<float>(folder / "longitude");
    graph.arrival_node = fs::exists(folder / "arrival_node") ? RoutingKit::load_vector<NodeId>(folder / "arrival_node")
                                                             : RoutingKit::identity_permutation(graph.node_count());
    if (fs::exists(folder / "travel_time")) {
        graph.weight = RoutingKit::load_vector<unsigned>(folder / "travel_time");
        return graph;
    }
    for (ArcId arc = 0; arc < graph.head.size(); ++arc) {
        const NodeId u = graph.tail[arc];
        const NodeId v = graph.head[arc];
        graph.weight.push_back(1 + static_cast<unsigned>(RoutingKit::geo_dist(graph.latitude[u], graph.longitude[u],
                                                                              graph.latitude[v], graph.longitude[v])));
    }
    return graph;
}

Order routingkits_order(const EngineGraph& graph) {
    return RoutingKit::compute_nested_node_dissection_order_using_inertial_flow(
        graph.node_count(), graph.tail, graph.head, graph.latitude, graph.longitude);
}

std::vector<NamedOrder> orders_for(const EngineGraph& graph, const fs::path& folder) {
    std::vector<NamedOrder> orders;
    const auto add = [&](const std::string& name) {
        const fs::path file = order_file(graph, folder, name);
        Order order = RoutingKit::load_vector<NodeId>(file);
        if (order.size() != graph.node_count() || !RoutingKit::is_permutation(order)) {
            throw std::runtime_error(fmt::format("{} is no order of the graph {}", file.string(), graph.name));
        }
        orders.push_back({name, std::move(order)});
    };

    const auto add_preset = [&](const std::string& name, Preset preset) {
        // An order from before this program was built may be the work of other code.
        const fs::path file = order_file(graph, folder, name);
        if (!fs::exists(file) || fs::last_write_time(file) < fs::last_write_time("/proc/self/exe")) {
            store_order(file, [&] {
                return compute_order(simple_graph(graph.first_out, graph.head), preset_parameters(preset),
                                     kDefaultSeed);
            });
        }
        add(name);
    };
    add_preset("fast", Preset::kFast);
    add_preset("lsflow", Preset::kLsflow);
    add_preset("best", Preset::kBest);

    if (const fs::path file = order_file(graph, folder, "routingkit"); !fs::exists(file)) {
        store_order(file, [&] { return routingkits_order(graph); });
    }

    std::set<std::string> others;
    for (const fs::path file : fs::directory_iterator(folder)) {
        if (file.extension() == ".order" && file.stem().stem() == graph.name && file.stem().has_extension()) {
            others.insert(file.stem().extension().string().substr(1));
        }
    }
    for (const NamedOrder& ours : orders) others.erase(ours.name);
    for (const std::string& name : others) add(name);
    return orders;
}

}  // namespace roadcut::bench
