#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "pipeline/formats/graph_file.h"

namespace roadcut {

/// Node ids stay within the signed 32 bits that engines use. Arcs do too, so that their reverses fit beside them.
inline constexpr std::uint64_t kMostStoredNodes = std::numeric_limits<std::int32_t>::max();
inline constexpr std::uint64_t kMostStoredArcs = std::numeric_limits<std::int32_t>::max();
inline constexpr std::uint64_t kMostFileWeight = std::numeric_limits<FileWeight>::max();

/// How many values to reserve room for on the word of a header alone. Beyond that, vectors grow as the body arrives.
constexpr std::size_t trusted_count(std::uint64_t promised) { return std::min<std::uint64_t>(promised, 1U << 22U); }

/// The arcs of any format, grouped by tail, with all ids in range. Weights are empty unless they were asked for.
struct StoredGraph {
    std::vector<ArcId> first_out{0};
    std::vector<NodeId> head;
    std::vector<FileWeight> arc_weight;
    std::vector<FileWeight> node_weight;

    [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(first_out.size() - 1); }
};

}  // namespace roadcut
