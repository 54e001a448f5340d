#pragma once

#include <cstddef>

#include "cch_order/presets.h"

namespace roadcut {

inline constexpr NodeId kNodesPerTopNode = 30;
inline constexpr double kLevelWeight = 1;
inline constexpr double kArcsWeight = 2;
inline constexpr double kHopsWeight = 4;
inline constexpr std::size_t kNodesPerCandidate = 10;

inline OrderParameters hierarchy_order_parameters() { return preset_parameters(Preset::kFast); }

}  // namespace roadcut
