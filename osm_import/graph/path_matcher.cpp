#include "osm_import/graph/path_matcher.h"

#include <algorithm>
#include <cassert>

namespace roadcut::osm {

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

}  // namespace roadcut::osm
