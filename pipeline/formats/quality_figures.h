#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cch_order/tree/quality.h"
#include "pipeline/support/json.h"

namespace roadcut {

/// One figure of an order's quality, ready to be shown. For all of them, lower is better.
struct QualityFigure {
    std::string_view key;  ///< As in JSON.
    std::string_view label;
    std::string_view meaning;
    double value = 0;
    std::string text;  ///< The value, rounded and with its digits grouped.
};

/// "1,234.5"
std::string format_mean(double mean);

/// All figures but the number of nodes, always in the same sequence.
std::vector<QualityFigure> quality_figures(const OrderQuality& quality);

/// Lines of aligned text, each with its line end.
std::string figure_lines(const std::vector<QualityFigure>& figures);
std::string quality_table(const OrderQuality& quality);

/// An object whose keys are the members' names.
Json quality_to_json(const OrderQuality& quality);

/// Throws nlohmann::json::exception if a figure is missing or no number.
OrderQuality quality_from_json(const Json& json);

/// The search space at the ends of trips, to stand beside the figures of quality_figures().
std::vector<QualityFigure> demand_figures(const SearchSpace& trips);

/// Adds their keys to an object of quality_to_json().
void add_demand_figures(const SearchSpace& trips, Json& quality);

/// Throws nlohmann::json::exception if a figure is missing or no number.
SearchSpace demand_figures_from(const Json& quality);

}  // namespace roadcut
