#include "osm_import/graph/segments.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>

#include "osm_import/common/parallel.h"

namespace roadcut::osm {
namespace {

/// Calls `visit(first, last)` for each longest run of two or more usable points of a road.
template <typename Visit>
void for_each_run(const RoadMap& map, const Road& road, const Visit& visit) {
    const std::uint32_t count = road.point_count;
    if (road.is_all_open) return visit(0U, count - 1);
    for (std::uint32_t first = 0, end = 0; first < count; first = ++end) {
        while (end < count && map.is_usable(road.points[end])) ++end;
        if (end - first >= 2) visit(first, end - 1);
    }
}

/// The points at which a road ends or is blocked, and those that roads pass twice.
PointSet find_junctions(const RoadMap& map, unsigned threads) {
    const Slices slices(map.roads.size(), std::min(threads, kMostSetsOfPoints));
    std::vector<PointSet> passed(slices.count(), PointSet(map.states.size()));
    std::vector<PointSet> junctions = passed;
    slices.run(threads, [&](std::size_t slice, std::size_t begin, std::size_t end) {
        for (const Road& road : std::span(map.roads).subspan(begin, end - begin)) {
            for_each_run(map, road, [&](std::uint32_t first, std::uint32_t last) {
                junctions[slice].insert(road.points[first]);
                junctions[slice].insert(road.points[last]);
                for (const PointId point : std::span(road.points + first + 1, road.points + last)) {
                    if (!passed[slice].insert(point) || (!road.is_all_open && is_blocking(map.states[point])))
                        junctions[slice].insert(point);
                }
            });
        }
    });
    for (std::size_t slice = 1; slice < slices.count(); ++slice) {
        for (std::size_t word = 0; word < passed.front().words.size(); ++word) {
            junctions.front().words[word] |=
                junctions[slice].words[word] | (passed.front().words[word] & passed[slice].words[word]);
            passed.front().words[word] |= passed[slice].words[word];
        }
    }
    return std::move(junctions.front());
}

/// The end of a segment at a blocking point.
struct BarrierArm {
    Arm arm;
    /// Among the nodes of that point.
    NodeId node = 0;
};

/// Walks the roads three times, in slices side by side: to count their segments, to measure them and to list them.
/// So the largest arrays never have to exist at once.
class RoadCutter {
  public:
    RoadCutter(const RoadMap& map, unsigned threads)
        : map_(map),
          threads_(threads),
          junctions_(find_junctions(map, threads)),
          slices_(map.roads.size()),
          first_segment_(slices_.count() + 1),
          barrier_arms_(slices_.count()) {
        count_segments();
        number_nodes();
    }

    /// For each node, what `value_of(point)` gives.
    template <typename ValueOf>
    [[nodiscard]] auto list_for_nodes(const ValueOf& value_of) const {
        std::vector<decltype(value_of(0))> values(first_node_.back());
        for_each_index(junctions_.words.size(), threads_, [&](std::size_t word) {
            NodeId node = first_node_[word];
            auto barrier = barriers_.begin() + first_barrier_[word];
            for (std::uint64_t rest = junctions_.words[word]; rest != 0; rest &= rest - 1) {
                const auto point = static_cast<PointId>(64 * word + static_cast<unsigned>(std::countr_zero(rest)));
                for (NodeId count = barrier->first == point ? barrier++->second : 1; count > 0; --count)
                    values[node++] = value_of(point);
            }
        });
        return values;
    }

    [[nodiscard]] std::vector<double> measure() const {
        constexpr std::ptrdiff_t kRoadsAhead = 4;
        std::vector<double> metres(first_segment_.back());
        slices_.run(threads_, [&](std::size_t slice, std::size_t begin, std::size_t end) {
            std::size_t segment = first_segment_[slice];
            for_each_segment(begin, end, [&](const Road& road, std::uint32_t first, std::uint32_t last) {
                // A road's points lie all over the map's, so ask for those of a later road now.
                if (first == 0 && map_.roads.data() + end - &road > kRoadsAhead) {
                    for (const PointId point : map_.points_of((&road)[kRoadsAhead]))
                        __builtin_prefetch(&map_.positions[point]);
                }
                metres[segment++] = map_.length_of({road.points + first, road.points + last + 1});
            });
        });
        return metres;
    }

    [[nodiscard]] std::vector<RoadSegment> list_segments() const {
        std::vector<RoadSegment> segments(first_segment_.back());
        slices_.run(threads_, [&](std::size_t slice, std::size_t begin, std::size_t end) {
            std::size_t segment = first_segment_[slice];
            auto arm = barrier_arms_[slice].begin();
            for_each_segment(begin, end, [&](const Road& road, std::uint32_t first, std::uint32_t last) {
                const auto node_at = [&](std::uint32_t i) {
                    return first_node_of(road.points[i]) + (blocks_at(road, i) ? arm++->node : 0);
                };
                segments[segment++] = {static_cast<std::uint32_t>(&road - map_.roads.data()),
                                       first,
                                       last,
                                       {node_at(first), node_at(last)}};
            });
        });
        return segments;
    }

  private:
    template <typename Visit>
    void for_each_segment(std::size_t begin, std::size_t end, const Visit& visit) const {
        for (const Road& road : std::span(map_.roads).subspan(begin, end - begin)) {
            for_each_run(map_, road, [&](std::uint32_t first, std::uint32_t last) {
                for (std::uint32_t i = first + 1; i <= last; ++i) {
                    if (junctions_.contains(road.points[i])) visit(road, std::exchange(first, i), i);
                }
            });
        }
    }

    [[nodiscard]] bool blocks_at(const Road& road, std::uint32_t i) const {
        return !road.is_all_open && is_blocking(map_.states[road.points[i]]);
    }

    void count_segments() {
        slices_.run(threads_, [&](std::size_t slice, std::size_t begin, std::size_t end) {
            std::size_t count = 0;
            for_each_segment(begin, end, [&](const Road& road, std::uint32_t first, std::uint32_t last) {
                ++count;
                if (blocks_at(road, first))
                    barrier_arms_[slice].push_back({{road.points[first], road.points[first + 1], road.id}});
                if (blocks_at(road, last))
                    barrier_arms_[slice].push_back({{road.points[last], road.points[last - 1], road.id}});
            });
            first_segment_[slice + 1] = count;
        });
        std::partial_sum(first_segment_.begin(), first_segment_.end(), first_segment_.begin());
        // Each segment may give two arcs, and each end of one a node.
        if (first_segment_.back() >= std::numeric_limits<ArcId>::max() / 2)
            throw ImportError("the graph has more than 2^32 arcs; import a smaller extract");
    }

    /// A blocking point has a node for each arm, but a shared one for the arms of a through road.
    void number_nodes() {
        std::map<PointId, NodeId> node_counts;
        std::map<PointId, NodeId> shared_nodes;
        for (std::vector<BarrierArm>& arms : barrier_arms_) {
            for (auto& [arm, node] : arms) {
                NodeId& count = node_counts[arm.point];
                node = std::ranges::binary_search(map_.through_arms, arm)
                           ? shared_nodes.try_emplace(arm.point, count).first->second
                           : count;
                count = std::max(count, node + 1);
            }
        }
        barriers_.assign(node_counts.begin(), node_counts.end());
        barriers_.emplace_back(std::numeric_limits<PointId>::max(), 1);

        std::uint32_t barrier = 0;
        for (std::size_t word = 0; word < junctions_.words.size(); ++word) {
            first_barrier_.push_back(barrier);
            NodeId next = first_node_.back() + static_cast<NodeId>(std::popcount(junctions_.words[word]));
            for (; barrier + 1 < barriers_.size() && barriers_[barrier].first / 64 == word; ++barrier)
                next += barriers_[barrier].second - 1;
            first_node_.push_back(next);
        }
    }

    [[nodiscard]] NodeId first_node_of(PointId point) const {
        const std::size_t word = point / 64;
        NodeId node = first_node_[word] +
                      static_cast<NodeId>(std::popcount(junctions_.words[word] & (PointSet::bit_of(point) - 1)));
        for (std::uint32_t i = first_barrier_[word]; barriers_[i].first < point; ++i) node += barriers_[i].second - 1;
        return node;
    }

    const RoadMap& map_;
    unsigned threads_;
    PointSet junctions_;
    Slices slices_;
    /// For each slice.
    std::vector<std::size_t> first_segment_;
    std::vector<std::vector<BarrierArm>> barrier_arms_;
    /// The blocking points with their numbers of nodes: ascending, and closed by one that is no point.
    std::vector<std::pair<PointId, NodeId>> barriers_;
    /// For each word of the junctions.
    std::vector<NodeId> first_node_{0};
    std::vector<std::uint32_t> first_barrier_;
};

/// Nearly all nodes have a few arcs, which are best sorted where they lie.
void sort_exits(Arcs& arcs, ArcId begin, ArcId end) {
    constexpr ArcId kFewArcs = 16;
    if (end - begin > kFewArcs) {
        std::vector<std::pair<NodeId, Course>> exits;
        for (ArcId arc = begin; arc < end; ++arc) exits.emplace_back(arcs.head[arc], arcs.course[arc]);
        std::ranges::sort(exits);
        for (ArcId arc = begin; arc < end; ++arc) std::tie(arcs.head[arc], arcs.course[arc]) = exits[arc - begin];
        return;
    }
    for (ArcId next = begin + 1; next < end; ++next) {
        for (ArcId arc = next; arc > begin && arcs.head[arc] < arcs.head[arc - 1]; --arc) {
            std::swap(arcs.head[arc], arcs.head[arc - 1]);
            std::swap(arcs.course[arc], arcs.course[arc - 1]);
        }
    }
}

template <typename Value, typename Test>
void keep_entries(std::vector<Value>& values, const Test& is_kept) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (is_kept(i)) values[count++] = values[i];
    }
    values.resize(count);
}

}  // namespace

SegmentGraph cut_into_segments(RoadMap& map, const ImportOptions& options) {
    const RoadCutter cutter(map, options.threads);
    SegmentGraph graph;
    graph.osm_node_id = cutter.list_for_nodes([&](PointId point) { return map.point_ids[point]; });
    map.point_ids = {};

    graph.latitude =
        cutter.list_for_nodes([&](PointId point) { return static_cast<float>(map.positions[point].latitude()); });
    graph.longitude =
        cutter.list_for_nodes([&](PointId point) { return static_cast<float>(map.positions[point].longitude()); });
    graph.metres = cutter.measure();
    for (std::uint32_t i = 0; i < map.roads.size(); ++i) {
        const Road& road = map.roads[i];
        if (road.use->duration > 0 && map.is_whole(road)) graph.ferry_metres[i] = map.length_of(map.points_of(road));
    }
    if (!options.shapes) map.positions = {};

    graph.segments = cutter.list_segments();
    return graph;
}

void keep_nodes(SegmentGraph& graph, const std::vector<bool>& kept) {
    const auto is_kept = [&](std::size_t node) { return kept[node]; };
    keep_entries(graph.osm_node_id, is_kept);
    keep_entries(graph.latitude, is_kept);
    keep_entries(graph.longitude, is_kept);

    const auto stays = [&](std::size_t i) {
        return kept[graph.segments[i].tail[kForward]] && kept[graph.segments[i].tail[kBackward]];
    };
    keep_entries(graph.metres, stays);
    keep_entries(graph.segments, stays);
    std::vector<NodeId> new_id(kept.size());
    std::exclusive_scan(kept.begin(), kept.end(), new_id.begin(), NodeId{0});
    for (RoadSegment& segment : graph.segments) {
        for (NodeId& end : segment.tail) end = new_id[end];
    }
}

// A counting sort by tail. Each thread reads all segments, and takes the arcs of its own range of nodes.
Arcs arrange_arcs(const RoadMap& map, const SegmentGraph& graph, unsigned threads) {
    std::vector<std::uint8_t> open_directions(graph.segments.size());
    for_each_index(graph.segments.size(), threads, [&](std::size_t i) {
        const WayUse& use = *map.roads[graph.segments[i].road].use;
        open_directions[i] =
            (use.is_open(kForward) ? 1 << kForward : 0) | (use.is_open(kBackward) ? 1 << kBackward : 0);
    });
    const auto for_each_arc = [&](std::size_t begin, std::size_t end, const auto& visit) {
        for (std::size_t i = 0; i < graph.segments.size(); ++i) {
            const RoadSegment& segment = graph.segments[i];
            for (const Direction direction : kDirections) {
                const NodeId tail = segment.tail[direction];
                if (tail - begin < end - begin && (open_directions[i] >> direction & 1) != 0)
                    visit(tail, segment.head(direction), Course(i, direction));
            }
        }
    };

    // More ranges would only read the segments more often.
    constexpr unsigned kMostRanges = 8;
    const Slices ranges(graph.osm_node_id.size(), std::min(threads, kMostRanges));
    Arcs arcs;
    arcs.first_out.resize(graph.osm_node_id.size() + 1);
    ranges.run(threads, [&](std::size_t /*range*/, std::size_t begin, std::size_t end) {
        for_each_arc(begin, end, [&](NodeId tail, NodeId /*head*/, Course /*course*/) { ++arcs.first_out[tail + 1]; });
    });
    // Each entry holds the start of the node before it, and reaches its own as that node's arcs are placed.
    ArcId count = 0;
    for (ArcId& first : arcs.first_out) first = std::exchange(count, count + first);
    // With room for the copies that via ways need, which takes no memory until they come.
    arcs.head.reserve(count + count / 16);
    arcs.course.reserve(count + count / 16);
    side_by_side(
        threads, [&] { arcs.head.resize(count); }, [&] { arcs.course.resize(count); });
    ranges.run(threads, [&](std::size_t /*range*/, std::size_t begin, std::size_t end) {
        for_each_arc(begin, end, [&](NodeId tail, NodeId head, Course course) {
            const ArcId arc = arcs.first_out[tail + 1]++;
            arcs.head[arc] = head;
            arcs.course[arc] = course;
        });
    });
    for_each_index(graph.osm_node_id.size(), threads,
                   [&](std::size_t node) { sort_exits(arcs, arcs.first_out[node], arcs.first_out[node + 1]); });
    return arcs;
}

}  // namespace roadcut::osm
