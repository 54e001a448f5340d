#include "pipeline/formats/quality_figures.h"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

/// A figure is either a mean or a count.
struct FigureDefinition {
    std::string_view key;
    std::string_view label;
    std::string_view meaning;
    double OrderQuality::*mean;
    std::uint64_t OrderQuality::*count;
};

constexpr std::array<FigureDefinition, 7> kFigureDefinitions{{
    {"search_nodes_avg", "Search nodes, mean", "Nodes that a query visits from one end",
     &OrderQuality::search_nodes_avg, nullptr},
    {"search_nodes_max", "Search nodes, max", "The height of the elimination tree", nullptr,
     &OrderQuality::search_nodes_max},
    {"search_arcs_avg", "Search arcs, mean", "Arcs that a query relaxes from one end: its time",
     &OrderQuality::search_arcs_avg, nullptr},
    {"search_arcs_max", "Search arcs, max", "The same for the slowest query", nullptr, &OrderQuality::search_arcs_max},
    {"cch_arcs", "CCH arcs", "Edges and shortcuts: the engine's memory", nullptr, &OrderQuality::cch_arcs},
    {"triangles", "Triangles", "Steps of one customization: its time", nullptr, &OrderQuality::triangles},
    {"treewidth_bound", "Treewidth bound", "The most upward arcs of one node", nullptr, &OrderQuality::treewidth_bound},
}};

constexpr const char* kTripNodesKey = "demand_search_nodes_avg";
constexpr const char* kTripArcsKey = "demand_search_arcs_avg";

}  // namespace

std::string format_mean(double mean) {
    const auto tenths = static_cast<std::uint64_t>(std::llround(10 * mean));
    return fmt::format("{}.{}", format_count(tenths / 10), tenths % 10);
}

std::vector<QualityFigure> quality_figures(const OrderQuality& quality) {
    std::vector<QualityFigure> figures;
    figures.reserve(kFigureDefinitions.size());
    for (const auto& [key, label, meaning, mean, count] : kFigureDefinitions) {
        if (mean != nullptr) {
            figures.push_back({key, label, meaning, quality.*mean, format_mean(quality.*mean)});
        } else {
            figures.push_back({key, label, meaning, static_cast<double>(quality.*count), format_count(quality.*count)});
        }
    }
    return figures;
}

std::string figure_lines(const std::vector<QualityFigure>& figures) {
    std::string table;
    for (const QualityFigure& figure : figures) {
        table += fmt::format("{:<18} {:>15}  {}\n", figure.label, figure.text, figure.meaning);
    }
    return table;
}

std::string quality_table(const OrderQuality& quality) {
    return fmt::format("{:<18} {:>15}\n", "Nodes", format_count(quality.nodes)) +
           figure_lines(quality_figures(quality));
}

Json quality_to_json(const OrderQuality& quality) {
    Json json;
    json["nodes"] = quality.nodes;
    for (const FigureDefinition& figure : kFigureDefinitions) {
        Json& value = json[std::string(figure.key)];
        if (figure.mean != nullptr) {
            value = quality.*figure.mean;
        } else {
            value = quality.*figure.count;
        }
    }
    return json;
}

OrderQuality quality_from_json(const Json& json) {
    OrderQuality quality;
    json.at("nodes").get_to(quality.nodes);
    for (const FigureDefinition& figure : kFigureDefinitions) {
        const Json& value = json.at(std::string(figure.key));
        if (figure.mean != nullptr) {
            value.get_to(quality.*figure.mean);
        } else {
            value.get_to(quality.*figure.count);
        }
    }
    return quality;
}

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
