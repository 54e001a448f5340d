#pragma once

#include <span>
#include <string>

#include "pipeline/nightly/outcome.h"

namespace roadcut {

/// The outcomes in Prometheus's text format. Each series has a region and a profile, so that runs for other regions can
/// write their files into the same folder.
std::string outcomes_as_metrics(std::span<const Outcome> outcomes);

}  // namespace roadcut
