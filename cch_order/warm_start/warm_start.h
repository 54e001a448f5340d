// A cold run orders a graph from nothing. A warm start repairs the order of the night before, which is any earlier
// run on a similar graph.
//
// A warm start has three steps. The new graph's nodes take their places in the previous elimination tree
// (placement.h), the separators that new edges cross are mended (mending.h), and the cells that have fallen behind a
// cold order are dissected again (redissection.h), or have their large separators renewed (renewal.h).
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "cch_order/order.h"
#include "cch_order/warm_start/constants.h"

namespace roadcut {

/// An earlier graph with its order, and where its nodes went.
struct PreviousOrder {
    const Graph& graph;
    std::span<const NodeId> order;
    /// For each earlier node, its id in the new graph, or kNoNode. No id occurs twice.
    std::span<const NodeId> new_id;
};

struct WarmStartOptions {
    /// Work to spend on improving the repaired order, as a multiple of a cold run's.
    double effort = 0;
    /// Counts the warm starts since the last cold one, so that each tries other seeds and other cells.
    std::uint64_t generation = 0;
    /// A smaller graph is dissected again more readily, since that takes next to no time.
    double large_graph_nodes = warm::kLargeGraphNodes;
};

struct WarmOrder {
    Order order;
    NodeId nodes_carried = 0;      ///< Nodes that the earlier order knew.
    NodeId nodes_redissected = 0;  ///< Nodes in cells that were given a new dissection.
};

/// Carries an order over to a changed graph and repairs it. Returns nothing if the graphs are so different that a
/// cold run is the better choice. On an unchanged graph, the result never costs more than the earlier order.
std::optional<WarmOrder> warm_order(const Graph& graph, const PreviousOrder& previous,
                                    const OrderParameters& parameters, const WarmStartOptions& options, Seed seed,
                                    const RunControl& control = {});

}  // namespace roadcut
