#pragma once

#include <mutex>

#include "cch_order/order.h"
#include "separator/support/checkpoint.h"

namespace roadcut {

/// The work of dissecting a cell of this many nodes to the end, in no particular unit.
double dissection_work(double nodes);

/// Collects the work that tasks finish, and tells the caller of a run.
class OrderProgress {
  public:
    explicit OrderProgress(const RunControl& control) : control_(control) {}

    /// Adds a share of the whole run. The caller hears of 1 only through finish.
    void advance(double share);
    void finish();
    /// Throws OrderCancelled if the caller asked for that.
    void checkpoint() const;
    [[nodiscard]] Checkpoint as_checkpoint() const {
        return [this] { checkpoint(); };
    }

  private:
    const RunControl& control_;
    std::mutex mutex_;
    double done_ = 0;
    double reported_ = 0;
};

}  // namespace roadcut
