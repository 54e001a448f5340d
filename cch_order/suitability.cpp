// Grows regions around random nodes, and counts the others that each one touches. Like countries on a map, the regions
// of a road network have fewer than six neighbours on average. Without small separators, each touches most others.

#include "cch_order/suitability.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <cstdint>
#include <vector>

#include "separator/support/random.h"

namespace roadcut {
namespace {

using RegionId = std::uint8_t;
constexpr RegionId kRegionCount = 255;
constexpr RegionId kNoRegion = kRegionCount;
using RegionSet = std::bitset<kRegionCount>;

/// The CCH of a smaller graph is harmless, however dense.
constexpr NodeId kFewestTangledNodes = 4'000;
/// The regions of a mesh in three dimensions have about 15 neighbours.
constexpr std::size_t kMostPlainNeighbours = 32;
/// In an expander of n nodes, two regions are likely to meet once each has about the square root of n. So the search
/// ends at this many times that, and sees only a small part of a large graph.
constexpr double kRegionNodesPerRoot = 0.5;

/// For each region, those that it touches, itself included.
std::vector<RegionSet> touching_regions(const Graph& graph) {
    std::vector<RegionId> region_of(graph.node_count(), kNoRegion);
    std::vector<NodeId> queue;
    for (Random random(kDefaultSeed); queue.size() < kRegionCount;) {
        const NodeId centre = random.below(graph.node_count());
        if (region_of[centre] != kNoRegion) continue;
        region_of[centre] = static_cast<RegionId>(queue.size());
        queue.push_back(centre);
    }
    const auto most_nodes =
        static_cast<std::size_t>(kRegionCount * kRegionNodesPerRoot * std::sqrt(graph.node_count()));
    std::vector<RegionSet> touching(kRegionCount);
    for (std::size_t next = 0; next < queue.size(); ++next) {
        const RegionId region = region_of[queue[next]];
        for (const NodeId w : graph.neighbours(queue[next])) {
            if (region_of[w] != kNoRegion) {
                touching[region][region_of[w]] = true;
            } else if (queue.size() < most_nodes) {
                region_of[w] = region;
                queue.push_back(w);
            }
        }
    }
    return touching;
}

}  // namespace

bool lacks_small_separators(const Graph& graph) {
    if (graph.node_count() < kFewestTangledNodes) return false;
    const auto is_tangled = [](const RegionSet& touched) { return touched.count() > 1 + kMostPlainNeighbours; };
    // A few may lie around hubs, which are a small separator.
    return std::ranges::count_if(touching_regions(graph), is_tangled) > kRegionCount / 4;
}

}  // namespace roadcut
