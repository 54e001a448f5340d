#pragma once

#include "pipeline/nightly/outcome.h"

namespace roadcut {

/// Makes the newest earlier build that is whole the current one, bars the input of the one that it replaces, and
/// tells the engine. The caller holds the RegionLock.
Outcome roll_back(const Target& target, Terminal& terminal);

}  // namespace roadcut
