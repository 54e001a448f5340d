#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cch_order/presets.h"

namespace roadcut {

/// The keys under a region's `separator:`. Each is also an option of `roadcut separate`, with dashes for underscores.
std::span<const std::string_view> separator_setting_keys();

/// One line for people, without a full stop.
std::string_view separator_setting_help(std::string_view key);

/// A key's value in these parameters, as one would write it. That of `variant` is always the default, "tuned".
std::string separator_setting_value(const SeparatorParameters& parameters, std::string_view key);

/// Overrides one value of a preset. Throws std::invalid_argument, whose message says what the key accepts, for a
/// bad value; the caller adds the key and where it stood.
void apply_separator_setting(OrderParameters& parameters, std::string_view key, std::string_view value);

/// Why a key changes nothing under these parameters, and what would make it; empty if it takes effect.
std::string_view why_setting_is_idle(const OrderParameters& parameters, std::string_view key);

}  // namespace roadcut
