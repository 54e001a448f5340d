#pragma once

namespace roadcut {

enum class Preset { kFast, kLsflow, kBest };

/// Everything that decides an order, beside the graph and the seed.
struct OrderParameters {};

OrderParameters preset_parameters(Preset preset);

}  // namespace roadcut
