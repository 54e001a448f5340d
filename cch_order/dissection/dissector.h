#pragma once

#include <span>

#include "cch_order/cell/cell.h"
#include "cch_order/dissection/cell_problem.h"
#include "cch_order/progress.h"
#include "cch_order/tree/cost.h"
#include "separator/lsflow.h"

namespace roadcut {

/// Nested dissection. May be called from several threads at once. Each call takes a `share`, the part of the whole
/// run that it stands for in the progress.
class Dissector {
  public:
    /// Orders one of some subcells, given its number among them and its share.
    using SubcellOrderer = std::function<Order(Cell subcell, std::size_t group, double share)>;

    explicit Dissector(OrderProgress& progress) : progress_(progress), lsflow_(progress.as_checkpoint()) {}

    /// Dissects each component of the cell to the end.
    Order dissect(const Cell& cell, const DissectionParameters& parameters, Seed seed, double share);

    /// Orders the subcells side by side, and puts the separator above them. `cells` are their extracts.
    Order assemble(const Subcells& subcells, std::vector<Cell> cells, std::span<const NodeId> separator, double share,
                   const SubcellOrderer& order_subcell);

    OrderProgress& progress() { return progress_; }
    Lsflow& lsflow() { return lsflow_; }

  private:
    Order dissect_component(Cell cell, const DissectionParameters& parameters, Seed seed, double share);
    Order dissect_connected(Cell cell, const DissectionParameters& parameters, const CellSize& top, Seed seed,
                            double share);

    OrderProgress& progress_;
    Lsflow lsflow_;
};

/// Improves an order from the top down. In each cell, several rivals dissect and polish it anew, and the
/// cheapest of their orders and the present one stays. So the result never costs more than `order`.
Order run_contests(const Cell& cell, std::span<const NodeId> order, const OrderParameters& parameters,
                   const CostModel& model, Dissector& dissector, Seed seed, double share);

}  // namespace roadcut
