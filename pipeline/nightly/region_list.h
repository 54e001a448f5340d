#pragma once

#include <span>

#include "pipeline/config/build_config.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// The regions with their profiles and the size of their extracts, which a scheduler needs. Reads no extract, and asks
/// no server.
void print_regions(std::span<const RegionConfig> regions, bool as_json, Terminal& terminal);

}  // namespace roadcut
