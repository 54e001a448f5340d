#include "pipeline/route/fastest_path.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <queue>
#include <span>

#include "osm_import/common/ids.h"
#include "pipeline/support/signals.h"

namespace roadcut {
namespace {

class ArcSearch {
  public:
    ArcSearch(const osm::RoadNetwork& network, const RoadPoint& to, ForbiddenTurns turns)
        : network_(network),
          to_(to),
          turns_(turns),
          time_(network.arc_count(), kNever),
          previous_(network.arc_count(), kNoPreviousArc) {}

    std::optional<std::vector<ArcPart>> run(const RoadPoint& from) {
        for (const osm::NodeId node : from.nodes) leave(node, kNoPreviousArc, 0);
        for (const auto& [arc, share] : from.within_arcs) enter({arc, share}, kNoPreviousArc, 0);
        while (!queue_.empty() && queue_.top().first < best_.time) {
            const auto [time, arc] = queue_.top();
            queue_.pop();
            if (time == time_[arc]) leave(network_.head[arc], arc, time);
            throw_if_stop_requested();
        }
        if (best_.time == kNever) return std::nullopt;

        std::vector<ArcPart> path{best_.last_part};
        for (osm::ArcId arc = best_.previous; arc != kNoPreviousArc; arc = previous_[arc]) path.push_back({arc});
        const auto start = std::ranges::find(from.within_arcs, path.back().arc, &ArcPoint::arc);
        if (start != from.within_arcs.end()) path.back().from_share = start->share;
        std::ranges::reverse(path);
        return path;
    }

  private:
    /// In milliseconds.
    using Time = double;
    static constexpr Time kNever = std::numeric_limits<Time>::infinity();
    static constexpr osm::ArcId kNoPreviousArc = std::numeric_limits<osm::ArcId>::max();

    struct Arrival {
        Time time = kNever;
        ArcPart last_part;
        osm::ArcId previous = kNoPreviousArc;
    };

    [[nodiscard]] std::span<const osm::ArcId> forbidden_after(osm::ArcId arc) const {
        if (turns_ == ForbiddenTurns::kIgnore) return {};
        const auto turns = osm::run_with_key(network_.forbidden_turn_from_arc, arc);
        return std::span(network_.forbidden_turn_to_arc)
            .subspan(static_cast<std::size_t>(turns.data() - network_.forbidden_turn_from_arc.data()), turns.size());
    }

    void leave(osm::NodeId node, osm::ArcId previous, Time time) {
        const std::span<const osm::ArcId> forbidden = forbidden_after(previous);
        for (osm::ArcId arc = network_.first_out[node]; arc < network_.first_out[node + 1]; ++arc) {
            if (!std::ranges::binary_search(forbidden, arc)) enter({arc, 0}, previous, time);
        }
    }

    void enter(ArcPoint entry, osm::ArcId previous, Time time) {
        const osm::ArcId arc = entry.arc;
        if (network_.travel_time[arc] > osm::kLargestWeight) return;
        const auto time_at = [&](double share) { return time + (share - entry.share) * network_.travel_time[arc]; };
        const auto arrive = [&](double share) {
            if (time_at(share) < best_.time) best_ = {time_at(share), {arc, entry.share, share}, previous};
        };
        for (const ArcPoint& target : to_.within_arcs) {
            if (target.arc == arc && target.share >= entry.share) arrive(target.share);
        }
        if (std::ranges::count(to_.nodes, network_.head[arc]) > 0) arrive(1);
        if (time_at(1) >= time_[arc]) return;
        time_[arc] = time_at(1);
        previous_[arc] = previous;
        queue_.emplace(time_[arc], arc);
    }

    const osm::RoadNetwork& network_;
    const RoadPoint& to_;
    ForbiddenTurns turns_;
    /// For each arc: when its head is reached over it, and from which arc.
    std::vector<Time> time_;
    std::vector<osm::ArcId> previous_;
    std::priority_queue<std::pair<Time, osm::ArcId>, std::vector<std::pair<Time, osm::ArcId>>, std::greater<>> queue_;
    Arrival best_;
};

}  // namespace

std::optional<std::vector<ArcPart>> fastest_path(const osm::RoadNetwork& network, const RoadPoint& from,
                                                 const RoadPoint& to, ForbiddenTurns turns) {
    if (from.place == to.place) return std::vector<ArcPart>();
    return ArcSearch(network, to, turns).run(from);
}

}  // namespace roadcut
