#include "cch_order/order.h"

#include "cch_order/cell_order.h"

namespace roadcut {

Order compute_order(const Graph& graph, const OrderParameters& parameters, Seed seed, const RunControl& control) {
    OrderProgress progress(control);
    Dissector dissector(progress);
    Cell whole = cell_with_demand(graph, parameters.demand);
    const OrderParameters fitted = fitted_to_demand(parameters, whole);
    Order order = order_cell(std::move(whole), fitted, fitted.weights, dissector, seed, 1);
    progress.finish();
    return order;
}

}  // namespace roadcut
