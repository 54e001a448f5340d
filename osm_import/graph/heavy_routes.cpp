// Within a strong component, no best route weighs more than the way to any one node, the pivot, and on from there.
// A route passes a chain of components, so the heaviest chain bounds them all. Each step that tightens the components'
// bounds costs more than the one before, and is taken only while the limit is still in reach.

#include "osm_import/graph/heavy_routes.h"

#include <algorithm>
#include <cassert>
#include <deque>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "osm_import/graph/components.h"

namespace roadcut::osm {
namespace {

using WeightSums = std::vector<std::uint64_t>;

struct WeightedArcs {
    std::span<const ArcId> first_out;
    std::span<const NodeId> head;
    std::span<const std::uint32_t> weight;
};

/// A breadth-first search is quicker, and its paths are good enough for all but the largest maps.
enum class Paths : std::uint8_t { kFewestArcs, kLightest };

/// The next pivot of a component is the node that is farthest from the last, or that whose farthest pivot is nearest.
enum class NextPivot : std::uint8_t { kFarthest, kMostCentral };

/// A best route leaves each node once at most.
std::uint64_t heaviest_exit(const RoadNetwork& network, NodeId node) {
    const auto* const weights = network.route_weight.data();
    return std::accumulate(weights + network.first_out[node], weights + network.first_out[node + 1], 0U,
                           std::ranges::max);
}

/// The searches would make a country's import a fifth slower. So a large map is spared them if a route stays below the
/// limit even where it is ten times as long as the map is wide and high, and takes the heaviest arc twenty times.
bool is_large_but_compact(const RoadNetwork& network, std::uint64_t limit) {
    constexpr NodeId kLeastNodes = 100'000;
    constexpr double kMetresPerDegree = 111'200;
    constexpr double kLongestDetour = 10;
    constexpr double kMostHeavyArcs = 20;
    if (network.node_count() < kLeastNodes) return false;
    const auto span_of = [](const std::vector<float>& degrees) {
        const auto [least, most] = std::ranges::minmax(degrees);
        return kMetresPerDegree * (most - least);
    };
    const auto sum_of = [](const std::vector<std::uint32_t>& values) {
        return static_cast<double>(std::accumulate(values.begin(), values.end(), std::uint64_t{1}));
    };
    const double metres = kLongestDetour * (span_of(network.latitude) + span_of(network.longitude));
    const double milliseconds = metres * sum_of(network.travel_time) / sum_of(network.geo_distance);
    return milliseconds + kMostHeavyArcs * std::ranges::max(network.route_weight) < static_cast<double>(limit);
}

class RouteWeightBound {
  public:
    explicit RouteWeightBound(const RoadNetwork& network)
        : network_(network), to_farthest_pivot_(network.node_count()) {
        auto [component_of_node, sizes] = find_strong_components(network.first_out, network.head);
        component_ = std::move(component_of_node);
        within_.resize(sizes.size());
        pivots_.resize(sizes.size());
        for (NodeId node = 0; node < network.node_count(); ++node) {
            if (sizes[component_[node]] > 1) within_[component_[node]] += heaviest_exit(network, node);
            pivots_[component_[node]] = node;
        }
        sort_arcs();
    }

    /// The weight of the heaviest chain of components.
    [[nodiscard]] std::uint64_t value() const {
        WeightSums onward = within_;
        for (const auto& [from, arc] : crossings_) {
            const NodeId to = component_[network_.head[arc]];
            assert(to < from);
            onward[from] = std::max(onward[from], within_[from] + network_.route_weight[arc] + onward[to]);
        }
        return std::ranges::max(onward);
    }

    /// Searches from and to the pivots, and then moves them. Returns the weight of the heaviest path found.
    std::uint64_t tighten(Paths paths, NextPivot next) {
        const WeightSums out = search({network_.first_out, network_.head, network_.route_weight}, paths);
        const WeightSums in = search({first_in_, tail_, weight_in_}, paths);
        WeightSums most_out(within_.size());
        WeightSums most_in(within_.size());
        for (NodeId node = 0; node < network_.node_count(); ++node) {
            const NodeId component = component_[node];
            most_out[component] = std::max(most_out[component], out[node]);
            most_in[component] = std::max(most_in[component], in[node]);
            if (paths == Paths::kLightest)
                to_farthest_pivot_[node] = std::max(to_farthest_pivot_[node], out[node] + in[node]);
        }
        for (NodeId node = 0; node < network_.node_count(); ++node) {
            const NodeId component = component_[node];
            within_[component] = std::min(within_[component], most_in[component] + most_out[component]);
            NodeId& pivot = pivots_[component];
            if (next == NextPivot::kFarthest ? out[node] + in[node] > out[pivot] + in[pivot]
                                             : to_farthest_pivot_[node] < to_farthest_pivot_[pivot])
                pivot = node;
        }
        return std::max(std::ranges::max(most_out), std::ranges::max(most_in));
    }

  private:
    /// By head, and those between components by the component of their tail.
    void sort_arcs() {
        first_in_.resize(network_.first_out.size());
        for (const NodeId head : network_.head) ++first_in_[head];
        std::partial_sum(first_in_.begin(), first_in_.end(), first_in_.begin());
        tail_.resize(network_.arc_count());
        weight_in_.resize(network_.arc_count());
        for (NodeId tail = 0; tail < network_.node_count(); ++tail) {
            for (ArcId arc = network_.first_out[tail]; arc < network_.first_out[tail + 1]; ++arc) {
                const ArcId reversed = --first_in_[network_.head[arc]];
                tail_[reversed] = tail;
                weight_in_[reversed] = network_.route_weight[arc];
                if (component_[tail] != component_[network_.head[arc]]) crossings_.emplace_back(component_[tail], arc);
            }
        }
        std::ranges::sort(crossings_);
    }

    /// For each node, the weight of a path from its component's pivot.
    [[nodiscard]] WeightSums search(const WeightedArcs& arcs, Paths paths) const {
        constexpr std::uint64_t kUnreached = std::numeric_limits<std::uint64_t>::max();
        const bool is_heap = paths == Paths::kLightest;
        WeightSums sums(network_.node_count(), kUnreached);
        std::deque<std::pair<std::uint64_t, NodeId>> queue;
        const auto reach = [&](NodeId node, std::uint64_t sum) {
            queue.emplace_back(sums[node] = sum, node);
            if (is_heap) std::ranges::push_heap(queue, std::greater());
        };
        for (const NodeId pivot : pivots_) {
            for (reach(pivot, 0); !queue.empty();) {
                const auto [sum, node] = queue.front();
                if (is_heap) std::ranges::pop_heap(queue, std::greater());
                is_heap ? queue.pop_back() : queue.pop_front();
                if (sum > sums[node]) continue;
                for (ArcId arc = arcs.first_out[node]; arc < arcs.first_out[node + 1]; ++arc) {
                    const NodeId head = arcs.head[arc];
                    const bool is_better = is_heap ? sum + arcs.weight[arc] < sums[head] : sums[head] == kUnreached;
                    if (is_better && component_[head] == component_[node]) reach(head, sum + arcs.weight[arc]);
                }
            }
        }
        return sums;
    }

    const RoadNetwork& network_;
    /// For each node.
    std::vector<NodeId> component_;
    WeightSums to_farthest_pivot_;
    /// For each component. No best route between two of its nodes weighs more than `within_`.
    WeightSums within_;
    std::vector<NodeId> pivots_;
    /// The arcs between components, each with that of its tail.
    std::vector<std::pair<NodeId, ArcId>> crossings_;
    /// The network with its arcs reversed.
    std::vector<ArcId> first_in_;
    std::vector<NodeId> tail_;
    std::vector<std::uint32_t> weight_in_;
};

}  // namespace

std::optional<std::uint64_t> route_weight_bound_past(std::uint64_t limit, const RoadNetwork& network) {
    std::uint64_t all_exits = 0;
    for (NodeId node = 0; node < network.node_count(); ++node) all_exits += heaviest_exit(network, node);
    if (all_exits < limit || is_large_but_compact(network, limit)) return std::nullopt;

    RouteWeightBound bound(network);
    bound.tighten(Paths::kFewestArcs, NextPivot::kFarthest);
    // Pivots on the rim find the centre, and a pivot there gives the best bound.
    using enum NextPivot;
    for (const NextPivot next : {kFarthest, kMostCentral, kFarthest, kMostCentral, kFarthest}) {
        if (bound.value() < limit) break;
        const bool is_surely_past = bound.tighten(Paths::kLightest, next) >= limit;
        if (is_surely_past) break;
    }
    const std::uint64_t weight = bound.value();
    return weight < limit ? std::nullopt : std::optional(weight);
}

}  // namespace roadcut::osm
