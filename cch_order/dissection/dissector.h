#pragma once

#include <span>

#include "cch_order/cell/subcells.h"
#include "cch_order/progress.h"
#include "separator/lsflow.h"

namespace roadcut {

/// Nested dissection. May be called from several threads at once. Each call takes a `share`, the part of the whole
/// run that it stands for in the progress.
class Dissector {
  public:
    /// Orders one of some subcells, given its number among them and its share.
    using SubcellOrderer = std::function<Order(const Cell& subcell, std::size_t group, double share)>;

    explicit Dissector(OrderProgress& progress)
        : progress_(progress), lsflow_([&progress] { progress.checkpoint(); }) {}

    /// Ranks the separator highest, and dissects each component below it. The separator may be empty.
    Order dissect_below(const Cell& cell, std::span<const NodeId> separator, const DissectionParameters& parameters,
                        Seed seed, double share);

    /// Orders the subcells side by side, and puts the separator above them.
    Order assemble(const Subcells& subcells, std::span<const NodeId> separator, double share,
                   const SubcellOrderer& order_subcell);

    Lsflow& lsflow() { return lsflow_; }
    OrderProgress& progress() { return progress_; }

  private:
    Order dissect_connected(const Cell& cell, const DissectionParameters& parameters, Seed seed, double share);

    OrderProgress& progress_;
    Lsflow lsflow_;
};

}  // namespace roadcut
