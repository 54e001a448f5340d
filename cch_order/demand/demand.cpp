#include "cch_order/demand/demand.h"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace roadcut {

bool Demand::has_effect() const {
    return share > 0 && std::ranges::any_of(weight, [](float each) { return each > 0; });
}

Cell cell_with_demand(Graph graph, const Demand& demand) {
    Cell cell = whole_graph_cell(std::move(graph));
    if (!demand.has_effect()) return cell;
    assert(demand.weight.size() == cell.node_count() && demand.share < 1);
    const double per_weight = cell.node_count() / std::accumulate(demand.weight.begin(), demand.weight.end(), 0.0);
    for (NodeId v = 0; v < cell.node_count(); ++v) {
        const double likelihood = 1 - demand.share + demand.share * per_weight * demand.weight[v];
        cell.mass[v] = std::max<Mass>(1, static_cast<Mass>(likelihood * kNodeMass));
    }
    return cell;
}

}  // namespace roadcut
