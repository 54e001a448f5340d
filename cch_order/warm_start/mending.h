#pragma once

#include "cch_order/warm_start/placement.h"

namespace roadcut {

/// Makes every separator separate again, from the top down.
void mend_separators(Placement& placement);

}  // namespace roadcut
