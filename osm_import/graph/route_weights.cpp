// A weight cannot tell where a route came from. So a penalty lies on each arc that a route may take as its first within
// a zone or yard: one whose tail a through road leads to. A road that can be reached only through a zone is no through
// road, or else a route would pay again wherever it passes a driveway.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "osm_import/graph/build_network.h"

namespace roadcut::osm {
namespace {

/// For one of kRoadClassNames. A ferry counts as a main road.
RoadRank rank_of_class(std::string_view name) { return name == "ferry" ? RoadRank::kTertiary : rank_of(name); }

/// Finds the nodes that through roads lead to, where the arcs with certain flags are none.
class ThroughRoads {
  public:
    ThroughRoads(const RoadNetwork& network, std::uint16_t restricted, Rules rules)
        : network_(network), restricted_(restricted), reach_(network.node_count(), Reach::kNone) {
        // Main roads are through roads by their nature. Lower ones stand in for them wherever none leads.
        if (rules == Rules::kOsm) {
            spread_from(RoadRank::kTertiary);
            spread_from(RoadRank::kStreet);
        }
        spread_from(RoadRank::kPath);
    }

    [[nodiscard]] bool lead_to(NodeId node) const { return reach_[node] == Reach::kByThroughRoad; }

  private:
    enum class Reach : std::uint8_t { kNone, kByRestrictedArc, kByThroughRoad };

    /// Takes the roads of this rank or above that nothing reaches so far as through roads, and all that they lead to.
    void spread_from(RoadRank lowest) {
        std::array<bool, kRoadClassNames.size()> is_high_enough{};
        std::ranges::transform(kRoadClassNames, is_high_enough.begin(),
                               [&](std::string_view name) { return rank_of_class(name) >= lowest; });
        for (NodeId node = 0; node < network_.node_count(); ++node) {
            if (reach_[node] != Reach::kNone) continue;
            for (ArcId arc = network_.first_out[node]; arc < network_.first_out[node + 1]; ++arc) {
                const bool is_free = (network_.arc_flags[arc] & (restricted_ | kInYard)) == 0;
                if (is_free && is_high_enough[network_.road_class[arc]]) follow_through_roads(network_.head[arc]);
            }
        }
        while (!behind_.empty()) {
            const NodeId node = take_last(behind_);
            if (reach_[node] != Reach::kNone) continue;
            reach_[node] = Reach::kByRestrictedArc;
            for (ArcId arc = network_.first_out[node]; arc < network_.first_out[node + 1]; ++arc)
                behind_.push_back(network_.head[arc]);
        }
    }

    void follow_through_roads(NodeId start) {
        const auto reach = [&](NodeId node) {
            if (std::exchange(reach_[node], Reach::kByThroughRoad) != Reach::kByThroughRoad) ahead_.push_back(node);
        };
        for (reach(start); !ahead_.empty();) {
            const NodeId node = take_last(ahead_);
            for (ArcId arc = network_.first_out[node]; arc < network_.first_out[node + 1]; ++arc) {
                if ((network_.arc_flags[arc] & restricted_) == 0) {
                    reach(network_.head[arc]);
                } else {
                    behind_.push_back(network_.head[arc]);
                }
            }
        }
    }

    static NodeId take_last(std::vector<NodeId>& nodes) {
        const NodeId last = nodes.back();
        nodes.pop_back();
        return last;
    }

    const RoadNetwork& network_;
    std::uint16_t restricted_;
    std::vector<Reach> reach_;
    /// The nodes that are yet to be looked at: those on through roads, and those behind restricted arcs.
    std::vector<NodeId> ahead_;
    std::vector<NodeId> behind_;
};

/// Calls `visit(tail, arc)`.
template <typename Visit>
void for_each_arc_of(const RoadNetwork& network, const Visit& visit) {
    for (NodeId tail = 0; tail < network.node_count(); ++tail) {
        for (ArcId arc = network.first_out[tail]; arc < network.first_out[tail + 1]; ++arc) visit(tail, arc);
    }
}

bool needs_penalty(const RoadNetwork& network, std::uint16_t flag, Penalty penalty) {
    return penalty.seconds > 0 &&
           std::ranges::any_of(network.arc_flags, [&](std::uint16_t flags) { return (flags & flag) != 0; });
}

std::uint32_t with_penalty(std::uint32_t weight, Penalty penalty) {
    return static_cast<std::uint32_t>(std::min<double>(weight + std::round(1000 * penalty.seconds), kLargestWeight));
}

/// The nodes on a zone's road at which just one other road ends, and that is less than a street. Most routes
/// pass by there, so the penalty is better laid on that road.
std::vector<bool> find_side_entrances(const RoadNetwork& network, const ThroughRoads& through_roads) {
    std::vector<bool> is_entrance(network.node_count());
    for_each_arc_of(network, [&](NodeId tail, ArcId arc) {
        if ((network.arc_flags[arc] & kDestinationOnly) != 0 && through_roads.lead_to(tail)) is_entrance[tail] = true;
    });

    struct Neighbours {
        std::set<NodeId> in_zone;
        std::set<NodeId> outside;
        bool has_street = false;
    };
    std::map<NodeId, Neighbours> entrances;
    const auto note_arm = [&](NodeId node, NodeId neighbour, ArcId arc) {
        if (!is_entrance[node]) return;
        Neighbours& around = entrances[node];
        const bool is_in_zone = (network.arc_flags[arc] & kDestinationOnly) != 0;
        (is_in_zone ? around.in_zone : around.outside).insert(neighbour);
        around.has_street |=
            !is_in_zone && rank_of_class(kRoadClassNames[network.road_class[arc]]) >= RoadRank::kStreet;
    };
    for_each_arc_of(network, [&](NodeId tail, ArcId arc) {
        note_arm(tail, network.head[arc], arc);
        note_arm(network.head[arc], tail, arc);
    });
    for (const auto& [node, around] : entrances)
        is_entrance[node] = around.in_zone.size() > 1 && around.outside.size() == 1 && !around.has_street;
    return is_entrance;
}

void charge_for_yards(const Profile& profile, RoadNetwork& network) {
    // Whoever has paid for a zone pays nothing more for the yards in it.
    const ThroughRoads through_roads(network, kInYard | kDestinationOnly, profile.rules);
    for_each_arc_of(network, [&](NodeId tail, ArcId arc) {
        if ((network.arc_flags[arc] & kInYard) != 0 && through_roads.lead_to(tail))
            network.route_weight[arc] = with_penalty(network.travel_time[arc], profile.yard_penalty);
    });
}

void charge_for_zones(const Profile& profile, RoadNetwork& network) {
    const ThroughRoads through_roads(network, kDestinationOnly, profile.rules);
    const std::vector<bool> is_side_entrance = profile.rules == Rules::kOsm
                                                   ? find_side_entrances(network, through_roads)
                                                   : std::vector<bool>(network.node_count());
    for_each_arc_of(network, [&](NodeId tail, ArcId arc) {
        if (!through_roads.lead_to(tail) || is_side_entrance[tail]) return;
        std::uint32_t& weight = network.route_weight[arc];
        if ((network.arc_flags[arc] & kDestinationOnly) != 0) {
            // A yard that is also a zone costs the higher penalty.
            weight = std::max(weight, with_penalty(network.travel_time[arc], profile.destination_penalty));
        } else if (is_side_entrance[network.head[arc]]) {
            weight = with_penalty(weight, profile.destination_penalty);
        }
    });
}

}  // namespace

void add_route_weights(const Profile& profile, RoadNetwork& network) {
    network.route_weight = network.travel_time;
    if (needs_penalty(network, kInYard, profile.yard_penalty)) charge_for_yards(profile, network);
    if (needs_penalty(network, kDestinationOnly, profile.destination_penalty)) charge_for_zones(profile, network);
    for (std::uint16_t& flags : network.arc_flags) flags &= static_cast<std::uint16_t>(~kInYard);
}

}  // namespace roadcut::osm
