#include "osm_import/graph/forbidden_turns.h"

#include <algorithm>
#include <limits>

#include "osm_import/errors.h"
#include "osm_import/graph/path_matcher.h"

namespace roadcut::osm {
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
        std::vector<Value> repeated;
        repeated.reserve(values.size() + copies_.size());
        auto done = values.begin();
        for (const auto& [arc, state] : copies_) {
            const auto end = values.begin() + arc + 1;
            repeated.insert(repeated.end(), std::exchange(done, end), end);
            repeated.push_back(values[arc]);
        }
        repeated.insert(repeated.end(), done, values.end());
        values = std::move(repeated);
    }

    const PathMatcher& matcher_;
    std::vector<Copy> copies_;
};

}  // namespace

std::vector<Turn> forbid_turns(std::span<const RestrictedPath> paths, Arcs& arcs) {
    const PathMatcher matcher(paths);
    const ArcCopies copies(matcher);
    if (arcs.head.size() + copies.size() >= std::numeric_limits<ArcId>::max())
        throw ImportError("the graph has more than 2^32 arcs; import a smaller extract");

    std::vector<Turn> forbidden;
    const auto forbid_from = [&](ArcId from, MatcherState state) {
        const ArcId from_id = copies.new_id(from, state);
        const NodeId via = arcs.head[from];
        for (ArcId to = arcs.first_out[via]; to < arcs.first_out[via + 1]; ++to) {
            const std::optional<MatcherState> next = matcher.after(state, to);
            const ArcId bundle_end = copies.new_id(to + 1);
            const ArcId allowed = next ? copies.new_id(to, *next) : bundle_end;
            for (ArcId to_id = copies.new_id(to); to_id < bundle_end; ++to_id) {
                if (to_id != allowed) forbidden.emplace_back(from_id, to_id);
            }
        }
    };

    std::vector<bool> starts_a_path(arcs.head.size());
    std::vector<bool> has_copies_out(arcs.first_out.size());
    for (const MatcherState state : matcher.reachable()) {
        const ArcId arc = matcher.last_arc(state);
        forbid_from(arc, state);
        if (matcher.has_history(state)) {
            has_copies_out[static_cast<std::size_t>(std::ranges::upper_bound(arcs.first_out, arc) -
                                                    arcs.first_out.begin()) -
                           1] = true;
        } else {
            starts_a_path[arc] = true;
        }
    }
    // Whoever comes from elsewhere must keep off the copies.
    for (ArcId arc = 0; copies.size() > 0 && arc < arcs.head.size(); ++arc) {
        if (has_copies_out[arcs.head[arc]] && !starts_a_path[arc]) forbid_from(arc, PathMatcher::kFree);
    }

    copies.insert_into(arcs);
    std::ranges::sort(forbidden);
    return forbidden;
}

}  // namespace roadcut::osm
