#include "cch_order/warm_start/warm_start.h"

#include "cch_order/order.h"
#include "cch_order/warm_start/mending.h"
#include "cch_order/warm_start/redissection.h"

namespace roadcut {
namespace {

struct GraphChange {
    std::vector<NodeId> previous_id;  ///< Or kNoNode.
    std::vector<NodeId> changed;      ///< New nodes, and those with other neighbours.
    NodeId carried = 0;
};

GraphChange compare(const Graph& graph, const PreviousOrder& previous) {
    GraphChange change{std::vector<NodeId>(graph.node_count(), kNoNode), {}, 0};
    for (NodeId old = 0; old < previous.graph.node_count(); ++old) {
        if (previous.new_id[old] == kNoNode) continue;
        change.previous_id[previous.new_id[old]] = old;
        ++change.carried;
    }
    for (NodeId v = 0; v < graph.node_count(); ++v) {
        const NodeId old = change.previous_id[v];
        // Sums of hashes compare the neighbours in any order. A collision would only cost quality.
        std::uint64_t difference = old == kNoNode ? 1 : 0;
        if (old != kNoNode) {
            for (const NodeId w : graph.neighbours(v)) difference += derive_seed(0, w);
            for (const NodeId w : previous.graph.neighbours(old)) difference -= derive_seed(0, previous.new_id[w]);
        }
        if (difference != 0) change.changed.push_back(v);
    }
    return change;
}

struct CarriedOrder {
    Order order;
    std::vector<NodeHistory> history;  ///< By node.
};

CarriedOrder carry_over(const Cell& graph, const PreviousOrder& previous, const GraphChange& change,
                        const OrderParameters& parameters, Dissector& dissector, Seed seed) {
    const PreviousTree tree(previous.graph, previous.order);
    const std::vector<NodeId> depth = tree.depths();
    CarriedOrder carried{{}, std::vector<NodeHistory>(graph.node_count())};
    std::vector<TreePosition> positions(graph.node_count(), kNoPosition);
    for (NodeId v = 0; v < graph.node_count(); ++v) {
        if (change.previous_id[v] == kNoNode) continue;
        positions[v] = tree.position_of(change.previous_id[v]);
        carried.history[v].previous_depth = depth[positions[v]];
    }
    for (const NodeId v : change.changed) carried.history[v].changed = true;
    Placement placement(graph, tree, std::move(positions), change.changed);
    if (!change.changed.empty()) mend_separators(placement, seed);

    std::vector<NodeId> lowered;
    for (NodeId v = 0; v < graph.node_count(); ++v) {
        if (placement.role(v) == Placement::Role::kLowered) lowered.push_back(v);
    }
    Subcells lowest(graph);
    lowest.add(lowered);
    carried.order = order_cell(lowest.extract(0), parameters, parameters.weights, dissector, seed, 0);
    for (NodeId& v : carried.order) v = lowered[v];
    const Order upper = placement.upper_order();
    carried.order.insert(carried.order.end(), upper.begin(), upper.end());
    return carried;
}

}  // namespace

std::optional<WarmOrder> warm_order(const Graph& graph, const PreviousOrder& previous,
                                    const OrderParameters& parameters, const WarmStartOptions& options, Seed seed,
                                    const RunControl& control) {
    const GraphChange change = compare(graph, previous);
    const NodeId larger = std::max(graph.node_count(), previous.graph.node_count());
    const auto unchanged = static_cast<double>(graph.node_count() - change.changed.size());
    if (change.carried == 0 || unchanged < (1 - warm::kMaxChangedShare) * larger) return std::nullopt;

    OrderProgress progress(control);
    Dissector dissector(progress);
    Random random(derive_seed(seed, options.generation));
    const Cell cell = cell_with_demand(graph, parameters.demand);
    const OrderParameters fitted = fitted_to_demand(parameters, cell);
    const CarriedOrder carried = carry_over(cell, previous, change, fitted, dissector, random.next());
    progress.checkpoint();
    Redissection redissection(cell, carried.order, fitted, dissector);
    redissection.repair(carried.history, options.large_graph_nodes, random.next());
    if (options.effort > 0) redissection.improve(options.effort, options.generation, random.next());
    progress.finish();
    const NodeId redissected = redissection.nodes_redissected();
    return WarmOrder{std::move(redissection).order(), change.carried, redissected};
}

}  // namespace roadcut
