#include "pipeline/osrm/turn_graph.h"

#include <algorithm>
#include <atomic>
#include <cassert>
#include <tuple>
#include <utility>

#include "separator/support/random.h"
#include "separator/support/rows.h"

namespace roadcut::osrm {
namespace {

/// Turns all but the lightest of parallel arcs into loops, which a hierarchy ignores.
void merge_parallel_arcs(std::span<InputArc> arcs) {
    std::ranges::sort(arcs, {}, [](const InputArc& arc) { return std::tuple(arc.head, arc.cost.weight, arc.id); });
    for (std::size_t kept = 0, next = 1; next < arcs.size(); ++next) {
        if (arcs[next].head != arcs[kept].head) {
            kept = next;
            continue;
        }
        PathCost& least = arcs[kept].cost;
        least.duration = std::min(least.duration, arcs[next].cost.duration);
        least.length = std::min(least.length, arcs[next].cost.length);
        arcs[next].head = arcs[next].tail;
    }
}

/// Mixes in a pair of numbers for each id below `count`. A sum is the same however the work is shared.
template <typename PairOf>
std::uint64_t hash_pairs(std::uint64_t hash, std::size_t count, const PairOf& pair_of) {
    std::atomic<std::uint64_t> total = 0;
    ranges_of_ids(count).run([&](std::size_t, std::uint32_t begin, std::uint32_t end) {
        std::uint64_t sum = 0;
        for (std::uint32_t id = begin; id < end; ++id) {
            const auto [high, low] = pair_of(id);
            const std::uint64_t both =
                std::uint64_t{static_cast<std::uint32_t>(high)} << 32U | static_cast<std::uint32_t>(low);
            sum += derive_seed(derive_seed(hash, id), both);
        }
        total += sum;
    });
    return derive_seed(total, count);
}

}  // namespace

LanedGraph turn_graph(const Turns& turns, std::span<const TurnCost> updated_costs, std::span<const LaneSet> lanes,
                      const Profile& profile) {
    assert(updated_costs.empty() || updated_costs.size() == turns.list.size());
    Rows<InputArc> arcs =
        sort_into_rows<InputArc>(lanes.size(), turns.list.size(), [&](std::uint32_t id, const auto& add) {
            const Turn& turn = turns.list[id];
            const TurnCost cost = updated_costs.empty() ? TurnCost{turn.weight, turn.duration} : updated_costs[id];
            if (!turn.exists() || cost.weight == TurnCost::kClosed) return;
            const PathCost path{static_cast<std::uint32_t>(std::max(cost.weight, 1)),
                                static_cast<std::uint32_t>(std::max(cost.duration, 0)), turn.metres};
            add(turn.from, InputArc{turn.from, turn.to, path, id});
        });
    for_each_id(arcs.size(), [&](NodeId tail) { merge_parallel_arcs(arcs[tail]); });
    return {std::move(arcs.values), static_cast<unsigned>(profile.exclude_masks.size()), {lanes.begin(), lanes.end()}};
}

GraphHashes hash_graph(const Turns& turns, const Nodes& nodes) {
    const std::vector<Turn>& list = turns.list;
    const std::uint64_t roads =
        hash_pairs(0, nodes.size(), [&](NodeId id) { return std::pair(id, nodes.direction[id]); });
    const std::uint64_t lanes = hash_pairs(0, nodes.size(), [&](NodeId id) { return std::pair(id, nodes.lanes[id]); });
    return {hash_pairs(roads, list.size(), [&](std::uint32_t id) { return std::pair(list[id].from, list[id].to); }),
            hash_pairs(lanes, list.size(),
                       [&](std::uint32_t id) { return std::pair(list[id].weight, list[id].duration); })};
}

}  // namespace roadcut::osrm
