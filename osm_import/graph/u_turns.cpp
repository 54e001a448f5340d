// A shortest route that turns round drives some stretch there and back, between two arcs whose turn is forbidden:
// otherwise it would skip the stretch. So each forbidden turn needs one search for a way round, and the U-turns to ban
// are those at the ends of stretches that are no longer than it.

#include <algorithm>
#include <cstdint>
#include <functional>
#include <iterator>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "osm_import/common/parallel.h"
#include "osm_import/graph/split_junctions.h"

namespace roadcut::osm {
namespace {

using Cost = std::uint64_t;
constexpr Cost kNoBound = std::numeric_limits<Cost>::max();

std::size_t exit_count(const RoadNetwork& network, NodeId node) {
    return network.first_out[node + 1] - network.first_out[node];
}

/// Dijkstra's algorithm on arcs, whose time and memory follow what it visits, but for a bit for each arc.
class LocalSearch {
  public:
    static constexpr std::uint32_t kNoParent = std::numeric_limits<std::uint32_t>::max();

    struct Visit {
        Cost cost = 0;
        ArcId arc = 0;
        NodeId tail = 0;
        /// A position in settled().
        std::uint32_t parent = kNoParent;

        bool operator>(const Visit& other) const { return cost != other.cost ? cost > other.cost : arc > other.arc; }
    };

    explicit LocalSearch(ArcId arcs) : is_offered_(arcs) {}

    void restart(std::size_t most_turns) {
        for (const Visit& visit : settled_) is_offered_[visit.arc] = false;
        for (const Visit& visit : heap_) is_offered_[visit.arc] = false;
        settled_.clear();
        heap_.clear();
        turns_left_ = most_turns;
    }

    /// Offers an arc that follows the one settled last, or that starts the search. Turns cost nothing, so an arc's
    /// first offer is its best.
    void offer(Cost cost, ArcId arc, NodeId tail) {
        if (is_offered_[arc]) return;
        is_offered_[arc] = true;
        heap_.push_back({cost, arc, tail, static_cast<std::uint32_t>(settled_.size()) - 1});
        std::ranges::push_heap(heap_, std::greater());
    }

    /// Empty once all that costs at most `bound` is settled, or the search has had its share of turns.
    std::optional<Visit> settle(const RoadNetwork& network, Cost bound = kNoBound) {
        if (heap_.empty() || heap_.front().cost > bound || turns_left_ == 0) return std::nullopt;
        const std::size_t turns = exit_count(network, network.head[heap_.front().arc]);
        const bool is_too_many = turns > turns_left_ + kLargestSimpleJunction;
        turns_left_ -= std::min(turns_left_, turns);
        if (is_too_many) return std::nullopt;
        std::ranges::pop_heap(heap_, std::greater());
        const Visit visit = settled_.emplace_back(heap_.back());
        heap_.pop_back();
        return visit;
    }

    [[nodiscard]] const std::vector<Visit>& settled() const { return settled_; }
    [[nodiscard]] bool gave_up() const { return turns_left_ == 0; }

  private:
    std::vector<bool> is_offered_;
    std::vector<Visit> settled_;
    std::vector<Visit> heap_;
    std::size_t turns_left_ = 0;
};

/// A legal path without U-turns, from the tail of a forbidden turn's first arc to the head of its second.
struct WayRound {
    Cost cost = 0;
    ArcId first = 0;
    ArcId last = 0;
};

struct ForbiddenTurn {
    NodeId tail = 0;
    ArcId from = 0;
    ArcId to = 0;
    std::optional<WayRound> way_round = std::nullopt;
    /// Without a way round, the U-turns of the best dodge.
    std::vector<Turn> needed = {};
    bool is_past_limit = false;
};

/// The turns that the map forbids, and the U-turns that are banned so far.
class Bans {
  public:
    explicit Bans(const RoadNetwork& network) : network_(network), turns_(network) {
        for (const ArcId from : network.forbidden_turn_from_arc) approaches_.emplace_back(network.head[from], from);
        sort_distinct(approaches_);
    }

    [[nodiscard]] const LegalTurns& of_map() const { return turns_; }
    [[nodiscard]] const std::vector<Turn>& u_turns() const { return u_turns_; }

    void add(const std::vector<Turn>& more) {
        u_turns_.insert(u_turns_.end(), more.begin(), more.end());
        for (const auto& [from, to] : more) approaches_.emplace_back(network_.head[from], from);
        sort_distinct(u_turns_);
        sort_distinct(approaches_);
    }

    /// Whether every route that may take `usual` may take `other` in its place. Both leave the node.
    [[nodiscard]] bool may_start_with(NodeId node, ArcId other, ArcId usual) const {
        if (other == usual) return true;
        const auto approaches = run_with_key(approaches_, node, &Approach::first);
        return approaches.size() <= kLargestSimpleJunction && std::ranges::all_of(approaches, [&](Approach approach) {
                   return !turns_.allows(approach.second, usual) || allows(approach.second, other);
               });
    }

    /// Whether every route that goes on from `usual` may go on from `other`.
    [[nodiscard]] bool may_end_with(ArcId other, ArcId usual) const {
        if (network_.head[other] != network_.head[usual]) return false;
        const auto is_ban_after_usual = [&](ArcId next) { return !allows(usual, next); };
        return other == usual ||
               (std::ranges::all_of(turns_.forbidden_after(other), is_ban_after_usual) &&
                std::ranges::all_of(run_with_key(u_turns_, other, &Turn::first), is_ban_after_usual, &Turn::second));
    }

  private:
    using Approach = std::pair<NodeId, ArcId>;

    [[nodiscard]] bool allows(ArcId from, ArcId to) const {
        return turns_.allows(from, to) && !std::ranges::binary_search(u_turns_, Turn(from, to));
    }

    const RoadNetwork& network_;
    LegalTurns turns_;
    /// Both sorted. The arcs after which any turn is banned, with their heads.
    std::vector<Approach> approaches_;
    std::vector<Turn> u_turns_;
};

enum class Reach : std::uint8_t { kNear, kFar };

/// Finds the U-turns of one forbidden turn at a time.
class DodgeFinder {
  public:
    DodgeFinder(const RoadNetwork& network, const Bans& bans)
        : network_(network),
          weight_(network.route_weight),
          bans_(bans),
          turns_(bans.of_map()),
          search_(network.arc_count()) {}

    /// Returns the U-turns to ban. A near search returns none that a far one would not.
    std::vector<Turn> examine(ForbiddenTurn& turn, Reach reach) {
        most_turns_ = reach == Reach::kFar ? kMostTurnsOfASearch : kMostTurnsOfANearSearch;
        turn = {turn.tail, turn.from, turn.to};
        if (!start_stretches(turn)) return {};
        // A route that has no use for the turn is found within a block or two, if at all.
        turn.way_round = find_way_round(turn, true, kMostTurnsOfANearSearch);
        if (!turn.way_round && search_.gave_up()) {
            turn.is_past_limit = reach == Reach::kNear;
            if (reach == Reach::kFar) turn.way_round = find_way_round(turn, false, most_turns_);
        }
        std::vector<Turn> dodges;
        if (!turn.is_past_limit) {
            dodges = list_dodges(turn);
            turn.is_past_limit = search_.gave_up();
        }
        if (turn.way_round) return dodges;
        list_needed_u_turns(turn);
        if (reach == Reach::kNear && turn.needed.empty() && search_.gave_up()) turn.is_past_limit = true;
        // Bans are safe only while a path is known to be left.
        if (turn.is_past_limit || turn.needed.empty()) dodges.clear();
        return dodges;
    }

  private:
    /// With `may_swap_ends`, the path may begin and end on other arcs than the turn's own.
    std::optional<WayRound> find_way_round(const ForbiddenTurn& turn, bool may_swap_ends, std::size_t most_turns) {
        std::optional<WayRound> best;
        const auto offer = [&](Cost before, ArcId arc, NodeId tail) {
            const Cost cost = before + weight_[arc];
            if (best && best->cost <= cost) return;
            if (!bans_.may_end_with(arc, turn.to)) return search_.offer(cost, arc, tail);
            best = {cost, search_.settled().empty() ? arc : path_to_last_settled().back().arc, arc};
        };
        search_.restart(most_turns);
        if (may_swap_ends && exit_count(network_, turn.tail) <= most_turns) {
            for (ArcId arc = network_.first_out[turn.tail]; arc < network_.first_out[turn.tail + 1]; ++arc) {
                if (bans_.may_start_with(turn.tail, arc, turn.from)) offer(0, arc, turn.tail);
            }
        } else {
            offer(0, turn.from, turn.tail);
        }
        while (!best || best->last != turn.to) {
            const auto visit = search_.settle(network_, best ? best->cost : kNoBound);
            if (!visit) break;
            turns_.for_each_after(visit->tail, visit->arc, [&](ArcId next, bool is_u_turn) {
                if (!is_u_turn) offer(visit->cost, next, network_.head[visit->arc]);
            });
        }
        return best;
    }

    std::vector<Turn> list_dodges(const ForbiddenTurn& turn) {
        std::vector<Turn> dodges;
        start_stretches(turn);
        while (const auto visit = search_.settle(network_, turn.way_round ? turn.way_round->cost : kNoBound)) {
            const NodeId head = network_.head[visit->arc];
            turns_.for_each_after(visit->tail, visit->arc, [&](ArcId next, bool is_u_turn) {
                if (is_u_turn) return void(dodges.emplace_back(visit->arc, next));
                // Of the copies of the arc back, the history decides on one.
                const std::optional<ArcId> back = arc_back(head, next);
                if (back && arc_back(visit->tail, visit->arc, back))
                    search_.offer(visit->cost + weight_[next] + weight_[*back], next, head);
            });
        }
        return dodges;
    }

    /// Those of the shortest legal path between the turn's arcs.
    void list_needed_u_turns(ForbiddenTurn& turn) {
        search_.restart(most_turns_);
        search_.offer(0, turn.from, turn.tail);
        while (const auto visit = search_.settle(network_)) {
            if (visit->arc == turn.to) {
                const std::vector<LocalSearch::Visit> path = path_to_last_settled();
                for (std::size_t i = 1; i < path.size(); ++i) {
                    if (turns_.turns_back(path[i].tail, path[i].arc, path[i - 1].arc))
                        turn.needed.emplace_back(path[i].arc, path[i - 1].arc);
                }
                return;
            }
            turns_.for_each_after(visit->tail, visit->arc, [&](ArcId next, bool /*is_u_turn*/) {
                search_.offer(visit->cost + (next == turn.to ? 0 : weight_[next]), next, network_.head[visit->arc]);
            });
        }
    }

    /// Starts a search whose costs are those of a whole dodge that turns round after each arc. False if there is none.
    bool start_stretches(const ForbiddenTurn& turn) {
        const NodeId junction = network_.head[turn.from];
        const Cost ends = Cost{weight_[turn.from]} + weight_[turn.to];
        bool has_any = false;
        search_.restart(most_turns_);
        turns_.for_each_after(turn.tail, turn.from, [&](ArcId next, bool is_u_turn) {
            const std::optional<ArcId> back = is_u_turn ? std::nullopt : arc_back(junction, next);
            if (!back || !turns_.allows(*back, turn.to)) return;
            search_.offer(ends + weight_[next] + weight_[*back], next, junction);
            has_any = true;
        });
        return has_any;
    }

    /// The lightest arc that leads back along an arc; with `after`, of those that may follow it.
    [[nodiscard]] std::optional<ArcId> arc_back(NodeId tail, ArcId arc, std::optional<ArcId> after = {}) const {
        const NodeId head = network_.head[arc];
        const ArcId end = network_.first_out[head + 1];
        const NodeId* const heads = network_.head.data();
        auto back = static_cast<ArcId>(std::lower_bound(heads + network_.first_out[head], heads + end, tail) - heads);
        std::optional<ArcId> lightest;
        for (; back < end && heads[back] == tail; ++back) {
            if (!turns_.turns_back(tail, arc, back) || (after && !turns_.allows(*after, back))) continue;
            if (!lightest || weight_[back] < weight_[*lightest]) lightest = back;
        }
        return lightest;
    }

    /// From its end to its start.
    [[nodiscard]] std::vector<LocalSearch::Visit> path_to_last_settled() const {
        std::vector<LocalSearch::Visit> path{search_.settled().back()};
        while (path.back().parent != LocalSearch::kNoParent) path.push_back(search_.settled()[path.back().parent]);
        return path;
    }

    const RoadNetwork& network_;
    const std::vector<std::uint32_t>& weight_;
    const Bans& bans_;
    const LegalTurns& turns_;
    LocalSearch search_;
    std::size_t most_turns_ = 0;
};

/// A dodge of a forbidden U-turn is part of a longer one, and nobody who may take an arc has use for its copies.
std::vector<ForbiddenTurn> turns_worth_dodging(const RoadNetwork& network, const LegalTurns& turns,
                                               const std::vector<bool>& is_arc_copy, SplitAccount& account) {
    std::vector<ForbiddenTurn> worth;
    for (std::size_t i = 0; i < network.forbidden_turn_from_arc.size(); ++i) {
        const ArcId from = network.forbidden_turn_from_arc[i];
        const ArcId to = network.forbidden_turn_to_arc[i];
        const NodeId tail = network.tail_of(from);
        ArcId original = to;
        while (is_arc_copy[original]) --original;
        if (turns.allows(from, original) || turns.turns_back(tail, from, to)) continue;
        if (exit_count(network, network.head[from]) > kLargestSimpleJunction) {
            ++account.turns_past_limit;
        } else {
            worth.push_back({tail, from, to});
        }
    }
    return worth;
}

}  // namespace

DodgingUTurns find_dodging_u_turns(const RoadNetwork& network, const std::vector<bool>& is_arc_copy, unsigned threads,
                                   const Monitor& monitor, SplitAccount& account) {
    Bans bans(network);
    std::vector<ForbiddenTurn> turns = turns_worth_dodging(network, bans.of_map(), is_arc_copy, account);
    std::vector<std::optional<DodgeFinder>> finders(std::max(threads, 1U));
    std::vector<ForbiddenTurn*> open;
    open.reserve(turns.size());
    for (ForbiddenTurn& turn : turns) open.push_back(&turn);

    std::vector<Turn> dodges;
    const auto examine = [&](const std::vector<ForbiddenTurn*>& some, Reach reach) {
        constexpr std::size_t kTurnsPerItem = 64;
        const auto in_order = [](std::size_t /*item*/, unsigned /*worker*/) {};
        std::vector<std::vector<Turn>> of_item((some.size() + kTurnsPerItem - 1) / kTurnsPerItem);
        for_each_item(of_item.size(), threads, in_order, [&](std::size_t item, unsigned worker) {
            if (worker == 0) monitor.reached(0);
            DodgeFinder& finder = finders[worker] ? *finders[worker] : finders[worker].emplace(network, bans);
            std::vector<Turn> all;
            for (std::size_t i = item * kTurnsPerItem; i < std::min(some.size(), (item + 1) * kTurnsPerItem); ++i)
                std::ranges::copy(finder.examine(*some[i], reach), std::back_inserter(all));
            // Neighbours find mostly the same, so little of the room is kept.
            sort_distinct(all);
            of_item[item].assign(all.begin(), all.end());
        });
        for (const std::vector<Turn>& more : of_item) dodges.insert(dodges.end(), more.begin(), more.end());
    };

    std::size_t far_searches_left = kFarSearchesOfAnyMap + network.arc_count() / kArcsPerFarSearch;
    // A new ban may close the first or last arc of a way round. Bans only grow, so each of those fails once at most.
    while (!open.empty()) {
        examine(open, Reach::kNear);
        std::erase_if(open, [](const ForbiddenTurn* turn) { return !turn->is_past_limit; });
        open.resize(std::min(open.size(), far_searches_left));
        far_searches_left -= open.size();
        examine(open, Reach::kFar);
        bans.add(std::exchange(dodges, {}));
        open.clear();
        for (ForbiddenTurn& turn : turns) {
            const std::optional<WayRound>& round = turn.way_round;
            if (round &&
                !(bans.may_start_with(turn.tail, round->first, turn.from) && bans.may_end_with(round->last, turn.to)))
                open.push_back(&turn);
        }
    }

    DodgingUTurns found{bans.u_turns(), {}};
    for (const ForbiddenTurn& turn : turns) {
        account.turns_past_limit += turn.is_past_limit ? 1 : 0;
        for (const Turn& needed : turn.needed) {
            if (std::ranges::binary_search(found.banned, needed)) found.last_resorts.push_back(needed.first);
        }
    }
    sort_distinct(found.last_resorts);
    account.u_turns_banned = found.banned.size();
    return found;
}

}  // namespace roadcut::osm
