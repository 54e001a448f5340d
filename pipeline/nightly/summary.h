#pragma once

#include <span>

#include "pipeline/nightly/outcome.h"

namespace roadcut {

/// The table that ends a run, or the same as JSON.
void print_outcomes(std::span<const Outcome> outcomes, bool as_json, Terminal& terminal);

}  // namespace roadcut
