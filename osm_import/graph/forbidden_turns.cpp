#include <algorithm>
#include <cassert>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "osm_import/common/options.h"
#include "osm_import/graph/restrictions.h"

namespace roadcut::osm {

/// Follows a route arc by arc, and knows how far it has come along each restricted path. It is the automaton of Aho
/// and Corasick: a state stands for the longest end of the route with which some restricted path begins.
class PathMatcher {
  public:
    using State = std::uint32_t;
    /// No restricted path begins with any end of the route.
    static constexpr State kFree = 0;

    explicit PathMatcher(std::span<const RestrictedPath> paths);

    /// The state after taking one more arc. Empty if a restriction forbids that.
    [[nodiscard]] std::optional<State> after(State state, ArcId arc) const;

    /// The states that a legal route can reach, but kFree.
    [[nodiscard]] const std::vector<State>& reachable() const { return reachable_; }
    [[nodiscard]] ArcId last_arc(State state) const { return states_[state].last_arc; }
    /// Whether the state remembers more than its last arc.
    [[nodiscard]] bool has_history(State state) const { return states_[state].has_history; }
    /// Whether the state forbids only the arcs that forbidden_next() names.
    [[nodiscard]] bool is_simple(State state) const {
        return !has_history(state) && states_[state].mandatory_next.empty();
    }
    [[nodiscard]] const std::vector<ArcId>& forbidden_next(State state) const { return states_[state].forbidden_next; }

  private:
    struct Beginning {
        ArcId last_arc = 0;
        bool has_history = false;
        /// The state of its longest proper end.
        State shorter = kFree;
        std::map<ArcId, State> longer;
        std::vector<ArcId> forbidden_next;
        std::vector<ArcId> mandatory_next;
    };

    State extend(State state, ArcId arc);

    std::vector<Beginning> states_{1};
    std::vector<State> reachable_;
};

namespace {

using MatcherState = PathMatcher::State;

/// Numbers the arcs anew, with a copy for each state that has a history.
class ArcCopies {
  public:
    explicit ArcCopies(const PathMatcher& matcher) : matcher_(matcher) {
        for (const MatcherState state : matcher.reachable()) {
            if (matcher.has_history(state)) copies_.emplace_back(matcher.last_arc(state), state);
        }
        std::ranges::sort(copies_);
    }

    [[nodiscard]] std::size_t size() const { return copies_.size(); }

    /// The new id of an original arc. Its copies follow, up to the new id of the next one.
    [[nodiscard]] ArcId new_id(ArcId arc) const { return arc + copies_before({arc, PathMatcher::kFree}); }

    /// The new id under which a route takes an arc that leaves it in this state.
    [[nodiscard]] ArcId new_id(ArcId arc, MatcherState state) const {
        return matcher_.has_history(state) ? arc + 1 + copies_before({arc, state}) : new_id(arc);
    }

    void insert_into(Arcs& arcs) const {
        if (copies_.empty()) return;
        // Both ascend, so one walk along the copies serves all nodes.
        ArcId before = 0;
        for (ArcId& first : arcs.first_out) {
            while (before < copies_.size() && copies_[before].first < first) ++before;
            first += before;
        }
        repeat_entries(arcs.head);
        repeat_entries(arcs.course);
    }

  private:
    using Copy = std::pair<ArcId, MatcherState>;

    [[nodiscard]] ArcId copies_before(Copy copy) const {
        return static_cast<ArcId>(std::ranges::lower_bound(copies_, copy) - copies_.begin());
    }

    template <typename Value>
    void repeat_entries(std::vector<Value>& values) const {
        // From the back and in place, for which arrange_arcs() has left some room.
        std::size_t end = values.size();
        values.resize(end + copies_.size());
        for (std::size_t shift = copies_.size(); shift > 0; --shift) {
            const ArcId arc = copies_[shift - 1].first;
            std::copy_backward(values.data() + arc, values.data() + end, values.data() + end + shift);
            end = arc + 1;
        }
    }

    const PathMatcher& matcher_;
    std::vector<Copy> copies_;
};

}  // namespace

PathMatcher::PathMatcher(std::span<const RestrictedPath> paths) {
    for (const auto& [arcs, mandatory] : paths) {
        assert(arcs.size() >= 2);
        State state = kFree;
        for (std::size_t i = 0; i + 1 < arcs.size(); ++i) {
            state = extend(state, arcs[i]);
            if (mandatory) states_[state].mandatory_next.push_back(arcs[i + 1]);
        }
        if (!mandatory) states_[state].forbidden_next.push_back(arcs.back());
    }

    // Breadth first, so that every shorter state is complete when after() consults it.
    for (const auto& [arc, state] : states_[kFree].longer) reachable_.push_back(state);
    for (std::size_t i = 0; i < reachable_.size(); ++i) {
        const State state = reachable_[i];
        for (const auto& [arc, longer] : states_[state].longer) {
            if (!after(state, arc)) continue;
            states_[longer].shorter = after(states_[state].shorter, arc).value_or(kFree);
            reachable_.push_back(longer);
        }
    }
}

std::optional<PathMatcher::State> PathMatcher::after(State state, ArcId arc) const {
    State next = kFree;
    for (State end = state;; end = states_[end].shorter) {
        const Beginning& beginning = states_[end];
        if (std::ranges::count(beginning.forbidden_next, arc) > 0) return std::nullopt;
        if (std::ranges::any_of(beginning.mandatory_next, [&](ArcId only) { return only != arc; })) return std::nullopt;
        if (const auto longer = beginning.longer.find(arc); next == kFree && longer != beginning.longer.end())
            next = longer->second;
        if (end == kFree) return next;
    }
}

PathMatcher::State PathMatcher::extend(State state, ArcId arc) {
    const auto [entry, is_new] = states_[state].longer.emplace(arc, static_cast<State>(states_.size()));
    const State longer = entry->second;
    if (is_new) {
        Beginning& beginning = states_.emplace_back();
        beginning.last_arc = arc;
        beginning.has_history = state != kFree;
    }
    return longer;
}

std::vector<Turn> forbid_turns(std::span<const RestrictedPath> paths, Arcs& arcs) {
    const PathMatcher matcher(paths);
    const ArcCopies copies(matcher);
    if (arcs.head.size() + copies.size() >= std::numeric_limits<ArcId>::max())
        throw ImportError("the graph has more than 2^32 arcs; import a smaller extract");

    std::vector<bool> starts_a_path(arcs.head.size());
    std::vector<bool> has_copies_out(arcs.first_out.size());
    for (const MatcherState state : matcher.reachable()) {
        const ArcId arc = matcher.last_arc(state);
        if (matcher.has_history(state)) {
            has_copies_out[static_cast<std::size_t>(std::ranges::upper_bound(arcs.first_out, arc) -
                                                    arcs.first_out.begin()) -
                           1] = true;
        } else {
            starts_a_path[arc] = true;
        }
    }

    std::vector<Turn> forbidden;
    const auto forbid_from = [&](ArcId from, MatcherState state) {
        const ArcId from_id = copies.new_id(from, state);
        const NodeId via = arcs.head[from];
        // This spares a look at each exit, of which there may be any number.
        if (matcher.is_simple(state) && !has_copies_out[via]) {
            for (const ArcId to : matcher.forbidden_next(state)) forbidden.emplace_back(from_id, copies.new_id(to));
            return;
        }
        for (ArcId to = arcs.first_out[via]; to < arcs.first_out[via + 1]; ++to) {
            const std::optional<MatcherState> next = matcher.after(state, to);
            const ArcId bundle_end = copies.new_id(to + 1);
            const ArcId allowed = next ? copies.new_id(to, *next) : bundle_end;
            for (ArcId to_id = copies.new_id(to); to_id < bundle_end; ++to_id) {
                if (to_id != allowed) forbidden.emplace_back(from_id, to_id);
            }
        }
    };

    for (const MatcherState state : matcher.reachable()) forbid_from(matcher.last_arc(state), state);
    // A copy is only for those who have come along its restricted path. So every other arc into its tail needs
    // forbidden turns too, which lead it onto the original.
    for (ArcId arc = 0; copies.size() > 0 && arc < arcs.head.size(); ++arc) {
        if (has_copies_out[arcs.head[arc]] && !starts_a_path[arc]) forbid_from(arc, PathMatcher::kFree);
    }

    copies.insert_into(arcs);
    sort_distinct(forbidden);
    return forbidden;
}

}  // namespace roadcut::osm
