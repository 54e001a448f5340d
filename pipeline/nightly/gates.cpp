#include "pipeline/nightly/gates.h"

#include <fmt/core.h>

#include "pipeline/support/numbers.h"

namespace roadcut {

std::vector<std::string> objections_to_graph(const Manifest& published, const Manifest& next,
                                             const GateLimits& limits) {
    std::vector<std::string> objections;
    if (!limits.enabled) return objections;
    const auto check_shrinking = [&](std::string_view what, std::string_view unit, std::uint64_t GraphCounts::*count) {
        const std::uint64_t before = published.counts.*count;
        const std::uint64_t after = next.counts.*count;
        if (after >= before) return;
        const double percent = 100 * static_cast<double>(before - after) / static_cast<double>(before);
        if (percent <= limits.max_shrink_percent) return;
        objections.push_back(fmt::format("{} shrank from {} to {} {} ({:.1f}%, limit {}%)", what, format_count(before),
                                         format_count(after), unit, percent, limits.max_shrink_percent));
    };
    check_shrinking("the graph", "nodes", &GraphCounts::nodes);
    check_shrinking("the graph", "arcs", &GraphCounts::arcs);
    check_shrinking("the largest component", "nodes", &GraphCounts::largest_component);

    // A published timestamp of unknown kind is at most the stated one, so a stated one below it is older for sure.
    const bool is_comparable =
        next.map_timestamp_kind == published.map_timestamp_kind ||
        (next.map_timestamp_kind == TimestampKind::kStated && published.map_timestamp_kind == TimestampKind::kUnknown);
    if (!limits.allow_older_map && is_comparable && published.map_timestamp && next.map_timestamp &&
        *next.map_timestamp < *published.map_timestamp) {
        objections.push_back(fmt::format("the map of {} is older than the published one of {}", *next.map_timestamp,
                                         *published.map_timestamp));
    }
    return objections;
}

std::vector<std::string> objections_to_order(const Manifest& published, const Manifest& next,
                                             const GateLimits& limits) {
    std::vector<std::string> objections;
    // Orders for different demands are meant to differ, so their figures tell nothing about the map.
    if (!limits.enabled || published.recipe.settings.order.demand != next.recipe.settings.order.demand)
        return objections;
    const auto check_growth = [&](std::string_view what, double before, double after) {
        if (100 * (after - before) <= limits.max_search_growth_percent * before) return;
        objections.push_back(fmt::format("{} grew from {:.1f} to {:.1f} nodes ({:.1f}%, limit {}%)", what, before,
                                         after, 100 * (after - before) / before, limits.max_search_growth_percent));
    };
    check_growth("the average search space", published.quality.search_nodes_avg, next.quality.search_nodes_avg);
    if (published.demand && next.demand) {
        check_growth("the search space of trips", published.demand->trips.nodes_avg, next.demand->trips.nodes_avg);
    }
    return objections;
}

}  // namespace roadcut
