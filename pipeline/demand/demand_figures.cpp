#include "pipeline/demand/demand_figures.h"

#include <nlohmann/json.hpp>

namespace roadcut {
namespace {

constexpr const char* kTripNodesKey = "demand_search_nodes_avg";
constexpr const char* kTripArcsKey = "demand_search_arcs_avg";

}  // namespace

std::vector<QualityFigure> demand_figures(const SearchSpace& trips) {
    return {{kTripNodesKey, "Trips' nodes, mean", "Search nodes at the places of the log", trips.nodes_avg,
             format_mean(trips.nodes_avg)},
            {kTripArcsKey, "Trips' arcs, mean", "Search arcs at the places of the log: a trip's time", trips.arcs_avg,
             format_mean(trips.arcs_avg)}};
}

void add_demand_figures(const SearchSpace& trips, Json& quality) {
    quality[kTripNodesKey] = trips.nodes_avg;
    quality[kTripArcsKey] = trips.arcs_avg;
}

SearchSpace demand_figures_from(const Json& quality) { return {quality.at(kTripNodesKey), quality.at(kTripArcsKey)}; }

}  // namespace roadcut
