#pragma once

#include <string>
#include <vector>

#include "pipeline/config/build_config.h"
#include "pipeline/publish/manifest.h"

namespace roadcut {

/// Each objection gives both figures. These need only the import, so a bad map costs no ordering.
std::vector<std::string> objections_to_graph(const Manifest& published, const Manifest& next, const GateLimits& limits);

std::vector<std::string> objections_to_order(const Manifest& published, const Manifest& next, const GateLimits& limits);

}  // namespace roadcut
