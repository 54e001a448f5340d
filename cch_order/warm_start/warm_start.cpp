#include "cch_order/warm_start/warm_start.h"

namespace roadcut {

std::optional<WarmOrder> warm_order(const Graph&, Coordinates, const PreviousOrder&, const OrderParameters&,
                                    const WarmStartOptions&, Seed, const RunControl&) {
    return std::nullopt;
}

}  // namespace roadcut
