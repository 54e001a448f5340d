#pragma once

#include <atomic>
#include <functional>
#include <span>
#include <stdexcept>
#include <vector>

#include "cch_order/cell/cell.h"
#include "cch_order/presets.h"
#include "cch_order/tree/cost.h"
#include "separator/support/random.h"

namespace roadcut {

/// Lets the caller follow and stop a long computation.
struct RunControl {
    /// Gets the finished share of the work, rising to 1. Called from any worker thread, but one call at a time.
    std::function<void(double)> progress;
    /// Once this is true, the computation soon throws OrderCancelled.
    const std::atomic<bool>* cancel = nullptr;
    /// Called before the work begins if the graph lacks small separators, so that no order of it will be good.
    std::function<void()> on_unsuitable_graph{};
};

struct OrderCancelled : std::runtime_error {
    OrderCancelled() : std::runtime_error("the ordering was cancelled") {}
};

/// A nested dissection order, as a depth-first post-order of its elimination tree. Runs on the threads of the
/// current oneTBB arena, and gives the same result on any number of them.
Order compute_order(const Graph& graph, const OrderParameters& parameters, Seed seed, const RunControl& control = {});

class Dissector;

/// The whole algorithm on one cell: reduce, dissect, hold contests, polish.
/// `share` is the part of the run that this stands for in the progress.
Order order_cell(Cell cell, const OrderParameters& parameters, const CostMeasure& measure, Dissector& dissector,
                 Seed seed, double share);

}  // namespace roadcut
