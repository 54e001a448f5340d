#pragma once

#include <span>

#include "pipeline/nightly/outcome.h"

namespace roadcut {

/// The table that ends a run, or the same as JSON.
void print_outcomes(std::span<const Outcome> outcomes, bool as_json, Terminal& terminal);

/// The regions with their profiles and the size of their extracts, which a scheduler needs. Reads no extract.
void print_regions(std::span<const RegionConfig> regions, bool as_json, Terminal& terminal);

}  // namespace roadcut
