#include "pipeline/diff/road_matching.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "pipeline/support/process.h"

namespace roadcut {
namespace {

/// These bound the work for each arc. A way has at most 2,000 nodes.
constexpr std::size_t kMostStepsFromAnArc = 2000;
constexpr std::size_t kMostStretchesFromAnArc = 32;
constexpr std::size_t kMostRivalStretches = 64;

/// The end of the run of nodes that have this one's OSM id.
osm::NodeId end_of_same_id(const osm::RoadNetwork& network, osm::NodeId node) {
    osm::NodeId end = node + 1;
    while (end < network.node_count() && network.osm_node_id[end] == network.osm_node_id[node]) ++end;
    return end;
}

/// A stretch that has no counterpart yet.
struct LooseStretch {
    std::vector<osm::ArcId> arcs;
    osm::OsmId end = 0;
    osm::OsmId first_way = 0;
    osm::OsmId last_way = 0;
    std::uint64_t metres = 0;
    /// It may be a ring of two equal halves, or only the way into a dead end and out again.
    bool may_turn_back = false;
};

/// Finds the stretches that begin with an arc, and lead over arcs that are left over to the next node with a twin.
class StretchSearch {
  public:
    explicit StretchSearch(const MatchedNetwork& side)
        : side_(side), network_(side.network()), is_on_path_(network_.node_count()) {}

    /// Sorted by their ends and first ways.
    std::vector<LooseStretch> from_nodes(osm::NodeId first, osm::NodeId end) {
        for (osm::NodeId node = first; node < end; ++node) {
            for (osm::ArcId arc = network_.first_out[node]; arc < network_.first_out[node + 1]; ++arc) {
                if (!side_.is_left_over(arc)) continue;
                steps_left_ = kMostStepsFromAnArc;
                most_found_ = found_.size() + kMostStretchesFromAnArc;
                follow(node, arc, false);
            }
        }
        std::ranges::stable_sort(found_, {}, [](const LooseStretch& s) { return std::pair(s.end, s.first_way); });
        return std::exchange(found_, {});
    }

  private:
    void follow(osm::NodeId tail, osm::ArcId arc, bool turns_back) {
        const osm::NodeId node = network_.head[arc];
        if (steps_left_ == 0 || found_.size() == most_found_ || is_on_path_[node]) return;
        --steps_left_;
        path_.push_back(arc);
        if (side_.has_twin(node)) {
            found_.push_back({path_, network_.osm_node_id[node], network_.osm_way_id[path_.front()],
                              network_.osm_way_id[arc], sum_over(path_, network_.geo_distance), turns_back});
        } else {
            is_on_path_[node] = true;
            go_on(tail, arc);
            is_on_path_[node] = false;
        }
        path_.pop_back();
    }

    /// Along the same way first, so that no side road uses up the steps.
    void go_on(osm::NodeId tail, osm::ArcId arc) {
        const osm::NodeId node = network_.head[arc];
        const osm::ArcId first = network_.first_out[node];
        const osm::ArcId end = std::min<osm::ArcId>(network_.first_out[node + 1], first + kMostRivalStretches);
        for (const bool along_same_way : {true, false}) {
            for (osm::ArcId next = first; next < end; ++next) {
                const bool is_same_way = network_.osm_way_id[next] == network_.osm_way_id[arc];
                if (is_same_way != along_same_way || !side_.is_left_over(next)) continue;
                follow(node, next,
                       is_same_way && network_.head[next] == tail &&
                           network_.geo_distance[next] == network_.geo_distance[arc]);
            }
        }
    }

    const MatchedNetwork& side_;
    const osm::RoadNetwork& network_;
    std::vector<bool> is_on_path_;
    std::vector<osm::ArcId> path_;
    std::vector<LooseStretch> found_;
    std::size_t steps_left_ = 0;
    std::size_t most_found_ = 0;
};

/// What two stretches between the same nodes must share to be one road. The surest comes first.
enum class Likeness { kWaysAndExactLength, kWaysAndLength, kWays, kLength };

bool are_alike(const LooseStretch& a, const LooseStretch& b, Likeness likeness) {
    if (a.may_turn_back && b.may_turn_back) return false;
    const bool same_ways = a.first_way == b.first_way && a.last_way == b.last_way;
    if (likeness == Likeness::kWays) return same_ways && !a.may_turn_back && !b.may_turn_back;
    // Each arc's length is truncated to whole metres.
    const auto [shorter, longer] = std::minmax(a.metres, b.metres);
    const std::uint64_t slack =
        a.arcs.size() + b.arcs.size() + (likeness == Likeness::kWaysAndExactLength ? 0 : longer / 10);
    return longer - shorter <= slack && (same_ways || likeness == Likeness::kLength);
}

/// For each node, whether only one road ends there.
std::vector<bool> find_dead_ends(const MatchedNetwork& side) {
    const osm::RoadNetwork& network = side.network();
    constexpr osm::NodeId kSeveral = MatchedNetwork::kNone - 1;
    std::vector<osm::NodeId> neighbour(network.node_count(), MatchedNetwork::kNone);
    const auto note = [&](osm::NodeId node, osm::NodeId other) {
        neighbour[node] = neighbour[node] == MatchedNetwork::kNone || neighbour[node] == other ? other : kSeveral;
    };
    for (osm::NodeId tail = 0; tail < network.node_count(); ++tail) {
        for (osm::ArcId arc = network.first_out[tail]; arc < network.first_out[tail + 1]; ++arc) {
            note(tail, network.head[arc]);
            note(network.head[arc], tail);
        }
    }
    std::vector<bool> is_dead_end(network.node_count());
    for (osm::NodeId node = 0; node < network.node_count(); ++node) is_dead_end[node] = neighbour[node] != kSeveral;
    return is_dead_end;
}

}  // namespace

class RoadMatcher {
  public:
    RoadMatcher(MatchedNetwork& before, MatchedNetwork& after)
        : before_(before), after_(after), old_(before.network()), new_(after.network()) {}

    void run() {
        find_twins();
        for_each_pair_of_twins([&](osm::NodeId old_node, osm::NodeId new_node) { pair_same_arcs(old_node, new_node); });
        for_each_pair_of_twins([&](osm::NodeId old_node, osm::NodeId new_node) { pair_stretches(old_node, new_node); });
    }

  private:
    void find_twins() {
        // A barrier with a road on one side only is a single node, so a dead end may be the twin of a barrier.
        std::vector<bool> old_dead_ends;
        std::vector<bool> new_dead_ends;
        const auto is_dead_end = [](const MatchedNetwork& side, std::vector<bool>& known, osm::NodeId node) -> bool {
            if (known.empty()) known = find_dead_ends(side);
            return known[node];
        };
        for (osm::NodeId a = 0, b = 0; a < old_.node_count() && b < new_.node_count();) {
            if (old_.osm_node_id[a] != new_.osm_node_id[b]) {
                ++(old_.osm_node_id[a] < new_.osm_node_id[b] ? a : b);
                continue;
            }
            const osm::NodeId a_end = end_of_same_id(old_, a);
            const osm::NodeId b_end = end_of_same_id(new_, b);
            const bool was_barrier = a_end - a > 1;
            if (was_barrier == (b_end - b > 1) ||
                (was_barrier ? is_dead_end(after_, new_dead_ends, b) : is_dead_end(before_, old_dead_ends, a))) {
                std::fill(before_.twin_.begin() + a, before_.twin_.begin() + a_end, b);
                std::fill(after_.twin_.begin() + b, after_.twin_.begin() + b_end, a);
            }
            a = a_end;
            b = b_end;
        }
    }

    template <typename Visit>
    void for_each_pair_of_twins(const Visit& visit) const {
        for (osm::NodeId node = 0; node < old_.node_count(); node = end_of_same_id(old_, node)) {
            if (before_.has_twin(node)) visit(node, before_.twin(node));
        }
        throw_if_stop_requested();
    }

    /// This settles nearly all arcs. A node's arcs ascend by their head's id and their way's, so one walk does it.
    void pair_same_arcs(osm::NodeId old_node, osm::NodeId new_node) {
        osm::ArcId a = old_.first_out[old_node];
        osm::ArcId b = new_.first_out[new_node];
        while (a < old_.first_out[old_node + 1] && b < new_.first_out[new_node + 1]) {
            const std::pair old_key(old_.osm_node_id[old_.head[a]], old_.osm_way_id[a]);
            const std::pair new_key(new_.osm_node_id[new_.head[b]], new_.osm_way_id[b]);
            if (!before_.is_road(a) || old_key < new_key) {
                ++a;
            } else if (!after_.is_road(b) || new_key < old_key) {
                ++b;
            } else {
                if (old_.geo_distance[a] == new_.geo_distance[b] && before_.has_twin(old_.head[a])) {
                    before_.counterpart_[a] = b;
                    after_.counterpart_[b] = a;
                }
                ++a;
                ++b;
            }
        }
    }

    static bool has_left_over_arc(const MatchedNetwork& side, osm::NodeId first, osm::NodeId end) {
        for (osm::ArcId arc = side.network().first_out[first]; arc < side.network().first_out[end]; ++arc) {
            if (side.is_left_over(arc)) return true;
        }
        return false;
    }

    void pair_stretches(osm::NodeId old_node, osm::NodeId new_node) {
        const osm::NodeId old_end = end_of_same_id(old_, old_node);
        const osm::NodeId new_end = end_of_same_id(new_, new_node);
        if (!has_left_over_arc(before_, old_node, old_end) || !has_left_over_arc(after_, new_node, new_end)) return;
        const std::vector<LooseStretch> olds = old_search_.from_nodes(old_node, old_end);
        const std::vector<LooseStretch> news = new_search_.from_nodes(new_node, new_end);
        for (const Likeness likeness :
             {Likeness::kWaysAndExactLength, Likeness::kWaysAndLength, Likeness::kWays, Likeness::kLength}) {
            for (const LooseStretch& stretch : olds) pair_with_one_of(news, stretch, likeness);
        }
    }

    void pair_with_one_of(std::span<const LooseStretch> news, const LooseStretch& old, Likeness likeness) {
        const auto is_free = [](const MatchedNetwork& side, const LooseStretch& stretch) {
            return std::ranges::none_of(stretch.arcs, [&](osm::ArcId arc) { return side.is_matched(arc); });
        };
        if (!is_free(before_, old)) return;
        const osm::OsmId least_way =
            likeness == Likeness::kLength ? std::numeric_limits<osm::OsmId>::min() : old.first_way;
        auto rival = std::ranges::lower_bound(news, std::pair(old.end, least_way), {},
                                              [](const LooseStretch& s) { return std::pair(s.end, s.first_way); });
        for (std::size_t tried = 0; tried < kMostRivalStretches && rival != news.end() && rival->end == old.end;
             ++tried, ++rival) {
            if (!are_alike(old, *rival, likeness) || !is_free(after_, *rival)) continue;
            link(before_, old.arcs, rival->arcs);
            link(after_, rival->arcs, old.arcs);
            return;
        }
    }

    static void link(MatchedNetwork& side, Stretch own, const std::vector<osm::ArcId>& counterpart) {
        for (const osm::ArcId arc : own) side.counterpart_[arc] = counterpart.front();
        if (counterpart.size() > 1) side.long_counterparts_.emplace(counterpart.front(), counterpart);
    }

    MatchedNetwork& before_;
    MatchedNetwork& after_;
    const osm::RoadNetwork& old_;
    const osm::RoadNetwork& new_;
    StretchSearch old_search_{before_};
    StretchSearch new_search_{after_};
};

RoadMatching::RoadMatching(const osm::RoadNetwork& old_network, const osm::RoadNetwork& new_network)
    : before(old_network), after(new_network) {
    RoadMatcher(before, after).run();
}

MatchedNetwork::MatchedNetwork(const osm::RoadNetwork& network)
    : network_(network),
      is_copy_(network.arc_count()),
      twin_(network.node_count(), kNone),
      counterpart_(network.arc_count(), kNone) {
    assert(!network.is_split() && std::ranges::is_sorted(network.osm_node_id));
    // The two halves of a ring may look alike too. But of an arc and its copy, a driver is always forbidden one.
    std::vector<bool> is_forbidden(network.arc_count());
    for (const osm::ArcId arc : network.forbidden_turn_to_arc) is_forbidden[arc] = true;
    for (osm::NodeId node = 0; node < network.node_count(); ++node) {
        for (osm::ArcId arc = network.first_out[node] + 1; arc < network.first_out[node + 1]; ++arc)
            is_copy_[arc] = (is_forbidden[arc] || is_forbidden[arc - 1]) && repeats_previous_arc(network, arc);
    }
}

osm::ArcId MatchedNetwork::original_of(osm::ArcId arc) const {
    while (is_copy_[arc]) --arc;
    return arc;
}

osm::ArcId MatchedNetwork::count_with_copies(osm::ArcId original) const {
    osm::ArcId end = original + 1;
    while (end < network_.arc_count() && is_copy_[end]) ++end;
    return end - original;
}

std::optional<osm::ArcId> MatchedNetwork::reverse_of(osm::ArcId arc) const {
    const osm::NodeId tail = network_.tail_of(arc);
    const osm::NodeId head = network_.head[arc];
    const auto exits_end = network_.head.begin() + network_.first_out[head + 1];
    for (auto exit = std::lower_bound(network_.head.begin() + network_.first_out[head], exits_end, tail);
         exit != exits_end && *exit == tail; ++exit) {
        const auto other = static_cast<osm::ArcId>(exit - network_.head.begin());
        if (other != arc && is_road(other) && network_.osm_way_id[other] == network_.osm_way_id[arc] &&
            network_.geo_distance[other] == network_.geo_distance[arc]) {
            return other;
        }
    }
    return std::nullopt;
}

bool MatchedNetwork::is_barrier(osm::NodeId node) const {
    const std::vector<osm::OsmId>& ids = network_.osm_node_id;
    return (node > 0 && ids[node - 1] == ids[node]) || (node + 1 < ids.size() && ids[node + 1] == ids[node]);
}

Stretch MatchedNetwork::counterpart(osm::ArcId arc) const {
    if (!is_matched(arc)) return {};
    const auto found = long_counterparts_.find(counterpart_[arc]);
    return found == long_counterparts_.end() ? Stretch(&counterpart_[arc], 1) : Stretch(found->second);
}

bool repeats_previous_arc(const osm::RoadNetwork& network, osm::ArcId arc) {
    return network.head[arc] == network.head[arc - 1] && network.osm_way_id[arc] == network.osm_way_id[arc - 1] &&
           network.geo_distance[arc] == network.geo_distance[arc - 1];
}

std::uint64_t sum_over(Stretch arcs, std::span<const std::uint32_t> values) {
    std::uint64_t sum = 0;
    for (const osm::ArcId arc : arcs) sum += values[arc];
    return sum;
}

}  // namespace roadcut
