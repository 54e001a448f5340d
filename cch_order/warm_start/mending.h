#pragma once

#include "cch_order/warm_start/placement.h"
#include "separator/support/random.h"

namespace roadcut {

/// Makes every separator separate again, from the top down, and lets the large ones shrink.
void mend_separators(Placement& placement, Seed seed);

}  // namespace roadcut
