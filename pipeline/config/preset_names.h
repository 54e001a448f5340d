#pragma once

#include <array>
#include <string_view>

#include "cch_order/presets.h"

namespace roadcut {

/// In the order of the enumeration.
inline constexpr std::array<std::string_view, 4> kPresetNames{"fast", "lsflow", "best", "paper"};

inline constexpr Preset kDefaultPreset = Preset::kLsflow;

constexpr std::string_view preset_name(Preset preset) { return kPresetNames.at(static_cast<std::size_t>(preset)); }

}  // namespace roadcut
