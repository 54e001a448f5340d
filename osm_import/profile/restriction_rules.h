#pragma once

#include <compare>
#include <string_view>

#include "osm_import/profile/profile.h"
#include "osm_import/profile/tags.h"

namespace roadcut::osm {

/// What the tags of a restriction relation demand of a vehicle.
struct TurnRule {
    /// Why they demand nothing that pairs of arcs could express; empty if they do.
    std::string_view skipped;
    /// `only_*` rather than `no_*`.
    bool mandatory = false;
    bool u_turn = false;
    /// `no_entry` and `no_exit`.
    bool several_from = false;
    bool several_to = false;

    auto operator<=>(const TurnRule&) const = default;
};

bool is_restriction(const Tags& relation);

TurnRule turn_rule_of(const Tags& restriction, const Profile& profile);

}  // namespace roadcut::osm
