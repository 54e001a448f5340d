#pragma once

#include <cstddef>

// A restriction beyond these is skipped as too_complex. docs/limits.md lists them.
namespace roadcut::osm {

/// From, via and to together. Putting via ways in order takes cubic time at worst.
inline constexpr std::size_t kMostRestrictionWays = 200;

/// Restrictions that start on one arc or run over it. Each may copy it, and the turns among copies grow with the
/// square.
inline constexpr std::size_t kMostRestrictionsOverAnArc = 100;

}  // namespace roadcut::osm
