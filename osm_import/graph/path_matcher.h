#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "osm_import/graph/restricted_paths.h"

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

}  // namespace roadcut::osm
