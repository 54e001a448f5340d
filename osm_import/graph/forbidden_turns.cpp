#include "osm_import/graph/forbidden_turns.h"

#include <algorithm>
#include <map>
#include <set>

namespace roadcut::osm {
namespace {

/// A restriction in terms of arcs, or why it has none.
struct ResolvedRestriction {
    std::vector<Turn> turns;
    std::string_view skipped;
};

class RestrictionResolver {
  public:
    RestrictionResolver(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs)
        : map_(map), graph_(graph), arcs_(arcs) {}

    /// The turns that the restriction names. Of the several ways of a no_entry or no_exit, one is enough.
    [[nodiscard]] ResolvedRestriction resolve(const Restriction& restriction) const {
        ResolvedRestriction resolved{{}, restriction.rule.skipped};
        if (!resolved.skipped.empty()) return resolved;
        if (!restriction.members.via_ways.empty()) return {{}, "via_way"};
        for (const OsmId from_way : restriction.members.from_ways) {
            for (const OsmId to_way : restriction.members.to_ways) {
                const Leg from = find_leg(from_way, restriction.members.via_node, true);
                const Leg to = find_leg(to_way, restriction.members.via_node, false);
                resolved.skipped = from.missing.empty() ? to.missing : from.missing;
                if (!resolved.skipped.empty()) continue;
                // From a way into itself, the sign must agree with whether that is a U-turn.
                if (from_way == to_way && restriction.rule.u_turn != is_u_turn(from.course, to.course)) {
                    resolved.skipped = "malformed";
                    continue;
                }
                resolved.turns.emplace_back(arc_of(from.course), arc_of(to.course));
            }
        }
        if (!resolved.turns.empty()) resolved.skipped = {};
        return resolved;
    }

  private:
    struct Leg {
        Course course;
        /// Why there is no such course; empty if there is.
        std::string_view missing;
    };

    static bool is_u_turn(Course from, Course to) {
        return from.segment() == to.segment() && from.direction() != to.direction();
    }

    /// The one course on which a way arrives at the via node, or leaves it. The choice is made on the whole way,
    /// since what is left of it in the graph might hide that there were two.
    [[nodiscard]] Leg find_leg(OsmId way, OsmId via_node, bool arriving) const {
        const auto road = std::ranges::lower_bound(map_.roads, way, {}, &Road::id);
        if (road == map_.roads.end() || road->id != way) return {{}, "way_not_in_graph"};
        const std::span<const PointId> points = map_.points_of(*road);
        std::vector<std::pair<std::size_t, Direction>> choices;
        bool touches = false;
        for (std::size_t i = 0; i < points.size(); ++i) {
            if (map_.point_ids[points[i]] != via_node) continue;
            if (map_.states[points[i]] == PointState::kBarrier) return {{}, "at_barrier"};
            touches = true;
            for (const Direction direction : kDirections) {
                const bool uses_earlier_point = arriving == (direction == kForward);
                if (road->use.is_open(direction) && (uses_earlier_point ? i > 0 : i + 1 < points.size()))
                    choices.emplace_back(i, direction);
            }
        }
        if (choices.size() != 1)
            return {{}, !touches ? "disconnected" : choices.empty() ? "against_oneway" : "ambiguous"};

        const auto [position, direction] = choices.front();
        const auto road_index = static_cast<std::uint32_t>(road - map_.roads.begin());
        auto segment = std::ranges::lower_bound(graph_.segments, road_index, {}, &RoadSegment::road);
        for (; segment != graph_.segments.end() && segment->road == road_index; ++segment) {
            if (position != (arriving == (direction == kForward) ? segment->last : segment->first)) continue;
            return {Course(static_cast<std::size_t>(segment - graph_.segments.begin()), direction), {}};
        }
        return {{}, "way_not_in_graph"};
    }

    [[nodiscard]] ArcId arc_of(Course course) const {
        ArcId arc = arcs_.first_out[graph_.segments[course.segment()].tail[course.direction()]];
        while (arcs_.course[arc] != course) ++arc;
        return arc;
    }

    const RoadMap& map_;
    const SegmentGraph& graph_;
    const Arcs& arcs_;
};

}  // namespace

std::vector<Turn> find_forbidden_turns(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs,
                                       ImportAccount& account) {
    const RestrictionResolver resolver(map, graph, arcs);
    std::vector<Turn> forbidden;
    struct Mandate {
        std::set<ArcId> to_arcs;
        std::vector<OsmId> relations;
    };
    std::map<ArcId, Mandate> mandates;
    for (const Restriction& restriction : map.restrictions) {
        const auto [turns, skipped] = resolver.resolve(restriction);
        if (!skipped.empty()) {
            tally_for(account.restrictions_skipped, skipped).add(restriction.id);
        } else if (restriction.rule.mandatory) {
            Mandate& mandate = mandates[turns.front().first];
            mandate.to_arcs.insert(turns.front().second);
            mandate.relations.push_back(restriction.id);
        } else {
            forbidden.insert(forbidden.end(), turns.begin(), turns.end());
            ++account.restrictions_applied;
        }
    }

    for (const auto& [from, mandate] : mandates) {
        // Two different only_* from one arc would forbid every way on.
        if (mandate.to_arcs.size() > 1) {
            for (const OsmId id : mandate.relations) tally_for(account.restrictions_skipped, "conflicting").add(id);
            continue;
        }
        account.restrictions_applied += mandate.relations.size();
        const NodeId via = arcs.head[from];
        for (ArcId to = arcs.first_out[via]; to < arcs.first_out[via + 1]; ++to) {
            if (!mandate.to_arcs.contains(to)) forbidden.emplace_back(from, to);
        }
    }
    std::sort(forbidden.begin(), forbidden.end());
    forbidden.erase(std::unique(forbidden.begin(), forbidden.end()), forbidden.end());
    return forbidden;
}

}  // namespace roadcut::osm
