#pragma once

#include "cch_order/order.h"

namespace roadcut {

inline void throw_if_cancelled(const RunControl& control) {
    if (control.cancel != nullptr && control.cancel->load(std::memory_order_relaxed)) throw OrderCancelled();
}

}  // namespace roadcut
