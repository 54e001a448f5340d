#include "cch_order/cell_order.h"

#include "cch_order/dissection/contest.h"
#include "cch_order/polish/polish.h"
#include "cch_order/reduction/reduction.h"

namespace roadcut {
namespace {

Order unpolished_order(const Cell& cell, const OrderParameters& parameters, const std::optional<CostModel>& model,
                       Dissector& dissector, Seed seed, double share) {
    Reduction reduction = reduce(cell, parameters.reduction);
    const Cell& kernel = reduction.kernel;
    // Contests dissect the kernel once for each rival and each of some levels.
    const double first_share = share / (1 + 4.0 * parameters.contest.rivals);
    Order order = dissector.dissect_below(kernel, {}, parameters.dissection, derive_seed(seed, 0), first_share);
    if (parameters.contest.rivals > 0) {
        order = run_contests(kernel, order, parameters, model ? *model : CostModel(cost_sums(kernel, order)), dissector,
                             derive_seed(seed, 1), share - first_share);
    }
    return std::move(reduction).expand(order);
}

}  // namespace

Order order_cell(const Cell& cell, const OrderParameters& parameters, const std::optional<CostModel>& model,
                 Dissector& dissector, Seed seed, double share) {
    constexpr double kPolishShare = 0.1;
    dissector.progress().checkpoint();
    const Order order = unpolished_order(cell, parameters, model, dissector, seed, share * (1 - kPolishShare));
    dissector.progress().checkpoint();
    // Polishing needs the most memory of all steps. A cell of a larger order is too small for that to matter.
    if (!model) dissector.lsflow().trim();
    Order polished = polish_cell(cell, order, parameters.polish, model);
    dissector.progress().advance(share * kPolishShare);
    return polished;
}

}  // namespace roadcut
