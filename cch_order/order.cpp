#include "cch_order/order.h"

#include "cch_order/cell_order.h"

namespace roadcut {

Order compute_order(const Graph& graph, const OrderParameters& parameters, Seed seed, const RunControl& control) {
    OrderProgress progress(control);
    Dissector dissector(progress);
    Order order = order_cell(cell_with_demand(graph, parameters.demand), parameters, {}, dissector, seed, 1);
    progress.finish();
    return order;
}

}  // namespace roadcut
