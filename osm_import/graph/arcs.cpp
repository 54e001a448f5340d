#include "osm_import/graph/arcs.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "osm_import/support/parallel.h"

namespace roadcut::osm {

Arcs arrange_arcs(const RoadMap& map, const SegmentGraph& graph, unsigned threads) {
    const auto for_each_arc = [&](const auto& visit) {
        for (std::size_t i = 0; i < graph.segments.size(); ++i) {
            const RoadSegment& segment = graph.segments[i];
            for (const Direction direction : kDirections) {
                if (!map.roads[segment.road].use.is_open(direction)) continue;
                visit(segment.tail[direction], segment.head(direction), Course(i, direction));
            }
        }
    };

    // A counting sort by tail. Each entry of first_out counts down from the end of its node's arcs to their start.
    Arcs arcs;
    arcs.first_out.resize(graph.point_of_node.size() + 1);
    for_each_arc([&](NodeId tail, NodeId /*head*/, Course /*course*/) { ++arcs.first_out[tail]; });
    std::partial_sum(arcs.first_out.begin(), arcs.first_out.end(), arcs.first_out.begin());
    std::vector<std::pair<NodeId, Course>> sorted(arcs.first_out.back());
    for_each_arc([&](NodeId tail, NodeId head, Course course) { sorted[--arcs.first_out[tail]] = {head, course}; });

    arcs.head.resize(sorted.size());
    arcs.course.resize(sorted.size());
    for_each_slice(graph.point_of_node.size(), threads, [&](std::size_t begin, std::size_t end) {
        for (std::size_t node = begin; node < end; ++node) {
            std::sort(sorted.begin() + arcs.first_out[node], sorted.begin() + arcs.first_out[node + 1]);
        }
        for (ArcId arc = arcs.first_out[begin]; arc < arcs.first_out[end]; ++arc)
            std::tie(arcs.head[arc], arcs.course[arc]) = sorted[arc];
    });
    return arcs;
}

}  // namespace roadcut::osm
