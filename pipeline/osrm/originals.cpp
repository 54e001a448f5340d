#include "pipeline/osrm/originals.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "pipeline/osrm/kept_files.h"

namespace roadcut::osrm {
namespace {

std::string why_no_copy(const FileSet& files, std::string_view copy) {
    return fmt::format("{}, which would have the extraction's own, {}", files.path(copy).filename().string(),
                       files.has(copy) ? "is damaged or of another extraction" : "is not there");
}

}  // namespace

OriginalSegments find_original_segments(const FileSet& files, const Nodes& nodes) {
    OriginalSegments original{read_segments(files), {}};
    files.require_agreement(std::ranges::max(nodes.direction) / 2 < original.segments.points_of_road.size(),
                            suffix::kSegments, suffix::kNodes, "the number of roads");
    const auto add_up = [&] {
        original.roads = sum_roads(original.segments);
        return are_sums_of(original.roads, nodes);
    };
    original.are_from_copy = original.segments.has_traffic();
    if (!original.are_from_copy) {
        files.require_agreement(add_up(), suffix::kSegments, suffix::kNodeCosts, "the costs of the roads");
    } else if (!read_original_segments(files.path(suffix::kOriginalSegments), original.segments) || !add_up()) {
        throw FileError(files.path(suffix::kSegments),
                        fmt::format("it holds the speeds of an earlier update, as by osrm-contract or osrm-customize, "
                                    "and {}; run osrm-extract again",
                                    why_no_copy(files, suffix::kOriginalSegments)));
    }
    return original;
}

OriginalPenalties find_original_penalties(const FileSet& files, const Nodes& nodes, const Turns& turns) {
    Penalties present = read_penalties(files, turns);
    if (are_penalties_of(present, turns, nodes)) return {std::move(present), false};

    std::optional<Penalties> copy = read_original_penalties(files.path(suffix::kOriginalPenalties));
    if (copy && copy->weights.size() == present.weights.size() && copy->durations.size() == present.weights.size() &&
        are_penalties_of(*copy, turns, nodes)) {
        return {std::move(*copy), true};
    }
    throw FileError(files.path(suffix::kTurns),
                    fmt::format("its turns differ from {} and {}. These hold the penalties of an earlier update, as by "
                                "osrm-contract or osrm-customize, or the files are damaged or of two different "
                                "extractions. The file {}; run osrm-extract again",
                                files.path(suffix::kWeightPenalties).filename().string(), suffix::kDurationPenalties,
                                why_no_copy(files, suffix::kOriginalPenalties)));
}

}  // namespace roadcut::osrm
