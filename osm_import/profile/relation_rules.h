#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "osm_import/common/road_network.h"
#include "osm_import/io/text.h"
#include "osm_import/profile/profile.h"
#include "osm_import/profile/tags.h"

namespace roadcut::osm {

enum class MemberType : std::uint8_t { kNode, kWay, kRelation };

/// A member of a relation. The role is a view into the reader's memory.
struct Member {
    MemberType type = MemberType::kNode;
    OsmId id = 0;
    std::string_view role;
};

/// The ways along which a ferry route sails, without its platforms and stops.
inline std::vector<OsmId> read_ferry_members(std::span<const Member> members) {
    std::vector<OsmId> ways;
    for (const Member& member : members) {
        if (member.type == MemberType::kWay &&
            is_one_of(trimmed(member.role), {"", "forward", "backward", "route", "main"}))
            ways.push_back(member.id);
    }
    return ways;
}

/// What the tags of a restriction relation demand of a vehicle.
struct TurnRule {
    /// Why they demand nothing that pairs of arcs could express; empty if they do.
    std::string_view skipped;
    /// `only_*` rather than `no_*`.
    bool mandatory = false;
    /// Empty if the value doesn't tell.
    std::optional<bool> u_turn = std::nullopt;
    /// `no_entry` and `no_exit`.
    bool several_from = false;
    bool several_to = false;

    auto operator<=>(const TurnRule&) const = default;
};

/// It has either a via node or via ways, in the order of the relation.
struct RestrictionMembers {
    std::vector<OsmId> from_ways;
    OsmId via_node = 0;
    std::vector<OsmId> via_ways;
    std::vector<OsmId> to_ways;

    auto operator<=>(const RestrictionMembers&) const = default;
};

bool is_restriction(const Tags& relation);

TurnRule turn_rule_of(const Tags& restriction, const Profile& profile);

/// Marks the rule as skipped if the members don't fit it.
RestrictionMembers read_restriction_members(std::span<const Member> members, TurnRule& rule);

}  // namespace roadcut::osm
