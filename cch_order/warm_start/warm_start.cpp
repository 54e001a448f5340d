#include "cch_order/warm_start/warm_start.h"

#include "cch_order/cell_order.h"
#include "cch_order/warm_start/mending.h"
#include "cch_order/warm_start/redissection.h"

namespace roadcut {
namespace {

/// With more nodes new, gone or newly connected than this, a repair is neither much quicker nor as good.
constexpr double kMaxChangedShare = 0.3;

struct GraphChange {
    std::vector<NodeId> earlier_id;  ///< Or kNoNode.
    std::vector<NodeId> changed;     ///< New nodes, and those with other neighbours.
    NodeId carried = 0;
};

GraphChange compare(const Graph& graph, const PreviousOrder& previous) {
    GraphChange change{std::vector<NodeId>(graph.node_count(), kNoNode), {}, 0};
    for (NodeId old = 0; old < previous.graph.node_count(); ++old) {
        if (previous.new_id[old] == kNoNode) continue;
        change.earlier_id[previous.new_id[old]] = old;
        ++change.carried;
    }
    for (NodeId v = 0; v < graph.node_count(); ++v) {
        const NodeId old = change.earlier_id[v];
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
    std::vector<Repair> repairs;  ///< By node.
};

CarriedOrder carry_over(const Cell& graph, const PreviousOrder& previous, const GraphChange& change,
                        const OrderParameters& parameters, Dissector& dissector, Seed seed) {
    const PreviousTree tree(previous.graph, previous.order);
    std::vector<SlotId> slots(graph.node_count(), kNoSlot);
    for (NodeId v = 0; v < graph.node_count(); ++v) {
        if (change.earlier_id[v] != kNoNode) slots[v] = tree.slot_of(change.earlier_id[v]);
    }
    Placement placement(graph, tree, std::move(slots), change.changed);
    const std::vector<NodeId> added = change.changed.empty() ? std::vector<NodeId>() : mend_separators(placement, seed);

    CarriedOrder carried{{}, std::vector<Repair>(graph.node_count(), Repair::kNone)};
    std::vector<NodeId> floating;
    for (NodeId v = 0; v < graph.node_count(); ++v) {
        if (placement.role(v) != Placement::Role::kKept) carried.repairs[v] = Repair::kMoved;
        if (placement.role(v) == Placement::Role::kFloating) floating.push_back(v);
    }
    for (const NodeId v : added) carried.repairs[v] = Repair::kAdded;
    Subcells lowest(graph);
    lowest.add(floating);
    carried.order = order_cell(lowest.extract(0), parameters, {}, dissector, seed, 0);
    for (NodeId& v : carried.order) v = floating[v];
    const Order anchored = placement.anchored_order();
    carried.order.insert(carried.order.end(), anchored.begin(), anchored.end());
    return carried;
}

}  // namespace

std::optional<WarmOrder> warm_order(const Graph& graph, const PreviousOrder& previous,
                                    const OrderParameters& parameters, const WarmStartOptions& options, Seed seed,
                                    const RunControl& control) {
    const GraphChange change = compare(graph, previous);
    const NodeId larger = std::max(graph.node_count(), previous.graph.node_count());
    const auto unchanged = static_cast<double>(graph.node_count() - change.changed.size());
    if (change.carried == 0 || unchanged < (1 - kMaxChangedShare) * larger) return std::nullopt;

    OrderProgress progress(control);
    Dissector dissector(progress);
    Random random(derive_seed(seed, options.generation));
    const Cell cell = cell_with_demand(graph, parameters.demand);
    const CarriedOrder carried = carry_over(cell, previous, change, parameters, dissector, random.next());
    progress.checkpoint();
    Redissection redissection(cell, carried.order, parameters, dissector);
    redissection.repair(carried.repairs, random.next());
    if (options.effort > 0) redissection.improve(options.effort, options.generation, random.next());
    progress.finish();
    const NodeId redissected = redissection.nodes_redissected();
    return WarmOrder{std::move(redissection).order(), change.carried, redissected};
}

}  // namespace roadcut
