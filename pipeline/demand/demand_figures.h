#pragma once

#include <vector>

#include "pipeline/formats/quality_figures.h"
#include "pipeline/support/json_text.h"

namespace roadcut {

/// The search space at the ends of trips, to stand beside the figures of quality_figures().
std::vector<QualityFigure> demand_figures(const SearchSpace& trips);

/// Adds their keys to an object of quality_to_json().
void add_demand_figures(const SearchSpace& trips, Json& quality);

/// Throws nlohmann::json::exception if a figure is missing or no number.
SearchSpace demand_figures_from(const Json& quality);

}  // namespace roadcut
