#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "osm_import/road_network.h"
#include "osm_import/support/text.h"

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

}  // namespace roadcut::osm
