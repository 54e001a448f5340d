#include "cch_order/turns/turn_order.h"

#include "cch_order/tree/elimination_tree.h"
#include "cch_order/turns/cut_directions.h"

namespace roadcut {
namespace {

/// An arc lies where it ends.
std::vector<float> arc_positions(std::span<const NodeId> head, std::span<const float> node_position) {
    std::vector<float> position;
    if (node_position.empty()) return position;
    position.reserve(head.size());
    for (const NodeId v : head) position.push_back(node_position[v]);
    return position;
}

}  // namespace

Order compute_turn_order(const RoadsWithTurns& roads, Coordinates coordinates, const OrderParameters& parameters,
                         Seed seed, const RunControl& control) {
    const std::vector<float> latitude = arc_positions(roads.head, coordinates.latitude);
    const std::vector<float> longitude = arc_positions(roads.head, coordinates.longitude);
    const Graph graph = turn_expanded_graph(roads);
    Order order = compute_order(graph, {latitude, longitude}, parameters, seed, control);
    group_cuts_by_direction(graph, allowed_turns(roads), order);
    return postorder(order, elimination_tree(graph, order));
}

}  // namespace roadcut
