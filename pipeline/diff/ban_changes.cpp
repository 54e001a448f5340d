#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "osm_import/common/legal_turns.h"
#include "pipeline/diff/find_changes.h"

namespace roadcut {
namespace {

/// The turns between original arcs that are banned, at least to those who came over some via way. Sorted.
///
/// Most forbidden turns near a via way only steer a driver onto the right copy of an arc. A turn is banned only if
/// every copy is forbidden.
std::vector<osm::Turn> banned_turns(const MatchedNetwork& side) {
    const osm::RoadNetwork& network = side.network();
    std::vector<osm::Turn> forbidden;
    forbidden.reserve(network.forbidden_turn_from_arc.size());
    for (std::size_t i = 0; i < network.forbidden_turn_from_arc.size(); ++i)
        forbidden.emplace_back(network.forbidden_turn_from_arc[i], network.forbidden_turn_to_arc[i]);
    osm::sort_distinct(forbidden);

    std::vector<osm::Turn> banned;
    for (std::size_t i = 0; i < forbidden.size(); ++i) {
        const auto [from, to] = forbidden[i];
        if (!side.is_road(to)) continue;
        const osm::ArcId copies = side.count_with_copies(to) - 1;
        if (i + copies < forbidden.size() && forbidden[i + copies] == osm::Turn(from, to + copies))
            banned.emplace_back(side.original_of(from), to);
    }
    osm::sort_distinct(banned);
    return banned;
}

/// The same turn in the other network, where that could be driven or be banned.
std::optional<osm::Turn> counterpart_of_turn(osm::Turn turn, const MatchedNetwork& side) {
    const Stretch from = side.counterpart(turn.first);
    const Stretch to = side.counterpart(turn.second);
    if (from.empty() || to.empty()) return std::nullopt;
    if (side.has_twin(side.network().head[turn.first])) return osm::Turn(from.back(), to.front());
    // The other network has no node there, so a driver could only go straight on.
    if (from.front() == to.front()) return osm::Turn(from.front(), from.back());
    return std::nullopt;
}

void add_bans_only_in(const MatchedNetwork& side, std::span<const osm::Turn> own, std::span<const osm::Turn> others,
                      ChangeKind kind, std::vector<RoadChange>& changes) {
    const osm::RoadNetwork& network = side.network();
    for (const osm::Turn& turn : own) {
        const std::optional<osm::Turn> same = counterpart_of_turn(turn, side);
        if (!same || std::ranges::binary_search(others, *same)) continue;
        RoadChange& change = changes.emplace_back();
        change.kind = kind;
        change.way = network.osm_way_id[turn.first];
        change.to_way = network.osm_way_id[turn.second];
        change.node = network.osm_node_id[network.head[turn.first]];
        change.what = fmt::format("{} a ban on turning into way {}", kind == ChangeKind::kBanCame ? "got" : "lost",
                                  change.to_way);
        change.arcs_before = {turn.first, turn.second};
        change.arcs_after = {same->first, same->second};
        if (kind == ChangeKind::kBanCame) std::swap(change.arcs_before, change.arcs_after);
    }
}

}  // namespace

std::vector<RoadChange> find_ban_changes(const RoadMatching& matching) {
    const std::vector<osm::Turn> old_bans = banned_turns(matching.before);
    const std::vector<osm::Turn> new_bans = banned_turns(matching.after);
    std::vector<RoadChange> changes;
    add_bans_only_in(matching.after, new_bans, old_bans, ChangeKind::kBanCame, changes);
    add_bans_only_in(matching.before, old_bans, new_bans, ChangeKind::kBanWent, changes);
    return changes;
}

}  // namespace roadcut
