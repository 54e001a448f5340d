#include <fmt/core.h>

#include <cmath>
#include <optional>

#include "pipeline/formats/traffic_files.h"
#include "pipeline/osrm/id_buckets.h"
#include "pipeline/osrm/update.h"

namespace roadcut::osrm {
namespace {

/// `multiplier` is what made the value of the file's number.
std::int16_t stored_penalty(double value, double multiplier, std::string_view what, const TrafficFile& file) {
    using Limits = std::numeric_limits<std::int16_t>;
    const double rounded = std::round(value);
    if (rounded >= Limits::min() && rounded <= Limits::max()) return static_cast<std::int16_t>(rounded);
    file.fail(fmt::format("OSRM's 16 bits hold a penalty's {} from {} to {}, and this is {:g}; use a smaller one", what,
                          Limits::min() / multiplier, Limits::max() / multiplier, value / multiplier));
}

/// The weight and the duration.
std::array<std::int16_t, 2> stored_penalties(const TurnPenaltyRow& row, double multiplier, const TrafficFile& file) {
    const std::int16_t duration = stored_penalty(row.seconds * kTenthsPerSecond, kTenthsPerSecond, "seconds", file);
    const double weight = row.weight ? *row.weight * multiplier : duration * multiplier / kTenthsPerSecond;
    return {stored_penalty(weight, multiplier, "weight", file), duration};
}

/// The road's cost plus the penalty, but at least `least`. Where a negative penalty is to blame, that gives way.
std::int64_t with_penalty(std::int64_t road, std::int16_t& penalty, std::int64_t least) {
    if (road + penalty >= least) return road + penalty;
    if (penalty >= 0) return least + penalty;
    penalty = static_cast<std::int16_t>(std::min<std::int64_t>(least - road, std::numeric_limits<std::int16_t>::max()));
    return road + penalty;
}

[[noreturn]] void refuse_costly_road(const FileSet& files, const RoadSum& road, std::string_view what) {
    const PackedArray osm_ids = read_osm_ids(files);
    throw RunError(fmt::format(
        "with these speeds, the {} of the road from OSM node {} to {} is more than OSRM's hierarchy can hold; raise "
        "speeds and rates that are nearly 0, and close a road by a speed of 0 without a rate column",
        what, osm_ids[road.first_point], osm_ids[road.last_point]));
}

}  // namespace

std::vector<RowCounts> apply_penalties(const PenaltyUpdate& update, Penalties& penalties,
                                       std::vector<bool>& is_updated) {
    const PackedArray& osm_ids = update.osm_ids;
    const IdBuckets by_via(update.turn_points.size() / 4, update.turn_points.size(),
                           [&](std::uint32_t turn, const auto& add) {
                               const TurnPoints& points = update.turn_points[turn];
                               add(osm_ids[points.via], osm_ids[points.to], turn);
                           });
    is_updated.assign(update.turn_points.size(), false);

    std::vector<RowCounts> all_counts(update.files.size());
    for (std::size_t index = all_counts.size(); index-- > 0;) {
        RowCounts& counts = all_counts[index] = {update.files[index]};
        TrafficFile file(counts.file);
        while (const std::optional<TurnPenaltyRow> row = file.next_turn_penalty()) {
            bool is_matched = false;
            bool is_used = false;
            for (const IdBuckets::Entry& entry : by_via.bucket(row->via)) {
                if (!entry.may_have(row->to)) continue;
                const std::uint32_t turn = entry.number;
                const auto [from, via, to] = update.turn_points[turn];
                if (osm_ids[from] != row->from || osm_ids[via] != row->via || osm_ids[to] != row->to) continue;
                is_matched = true;
                const auto [weight, duration] = stored_penalties(*row, update.weight_multiplier, file);
                if (is_updated[turn]) continue;
                is_updated[turn] = is_used = true;
                penalties.weights[turn] = weight;
                penalties.durations[turn] = duration;
            }
            ++counts.rows;
            if (is_used) ++counts.used;
            if (!is_matched) ++counts.unmatched;
        }
    }
    return all_counts;
}

std::vector<TurnCost> updated_turn_costs(const FileSet& files, const Turns& turns, const Nodes& nodes,
                                         std::span<const RoadSum> roads, Penalties& penalties) {
    const auto cost_of = [&](const Turn& turn) -> TurnCost {
        if (!turn.exists()) return {TurnCost::kClosed, 0};
        const RoadSum& road = roads[nodes.direction[turn.from]];
        if (!road.is_updated) return {turn.weight, turn.duration};
        if (road.is_closed) return {TurnCost::kClosed, 0};

        const std::int64_t weight = with_penalty(road.weight, penalties.weights[turn.id], road.point_count);
        std::int16_t& duration_penalty = penalties.durations[turn.id];
        std::int64_t duration = std::int64_t{road.duration} + duration_penalty;
        // Older releases let a duration become negative. Only there do we differ from them.
        if (files.release().has_least_duration || duration < 0) {
            duration = with_penalty(road.duration, duration_penalty, road.point_count);
        }
        if (weight >= kPathCostLimit) refuse_costly_road(files, road, "weight");
        if (duration >= kDurationLimit) refuse_costly_road(files, road, "duration");
        return {static_cast<std::int32_t>(weight), static_cast<std::int32_t>(duration)};
    };
    std::vector<TurnCost> costs = large_vector<TurnCost>(turns.list.size());
    for_each_id(costs.size(), [&](std::uint32_t id) { costs[id] = cost_of(turns.list[id]); });
    return costs;
}

}  // namespace roadcut::osrm
