#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <optional>
#include <utility>

#include "pipeline/formats/traffic_files.h"
#include "pipeline/osrm/cheap_ruler.h"
#include "pipeline/osrm/id_buckets.h"
#include "pipeline/osrm/update.h"

namespace roadcut::osrm {
namespace {

constexpr std::size_t kRowsPerBatch = std::size_t{1} << 17U;
constexpr std::size_t kLeastRowsPerTask = 4096;
constexpr std::uint32_t kRowsPerGroup = 128;

/// The stored value for so many metres at a rate, such as tenths of a second at metres per second.
std::uint32_t segment_value(double metres, double rate, double multiplier) {
    if (rate <= 0) return kClosedSegment;
    return static_cast<std::uint32_t>(
        std::clamp<double>(std::round(metres / rate * multiplier), 1, kLargestSegmentValue));
}

std::vector<SpeedRow> read_speed_batch(TrafficFile& file) {
    std::vector<SpeedRow> rows;
    rows.reserve(kRowsPerBatch);
    while (rows.size() < kRowsPerBatch) {
        const std::optional<SpeedRow> row = file.next_speed();
        if (!row) break;
        rows.push_back(*row);
    }
    return rows;
}

/// Each segment's number is the position of its first point.
IdBuckets segments_by_lower_id(const Rows<PointId>& points, const PackedArray& osm_ids) {
    const auto list_road = [&](std::uint32_t road, const auto& add) {
        for (std::uint32_t position = points.first[road]; position + 1 < points.first[road + 1]; ++position) {
            // A segment from a point to itself holds the penalty of a traffic light, and takes no speed.
            if (points.values[position] == points.values[position + 1]) continue;
            const std::uint64_t start = osm_ids[points.values[position]];
            const std::uint64_t end = osm_ids[points.values[position + 1]];
            if (start != end) add(std::min(start, end), std::max(start, end), position);
        }
    };
    return {osm_ids.size(), points.size(), list_road};
}

class SpeedMatcher {
  public:
    SpeedMatcher(const SpeedUpdate& update, Segments& segments)
        : update_(update),
          segments_(segments),
          by_lower_id_(segments_by_lower_id(segments.points_of_road, update.osm_ids)) {}

    /// Changes only segments that have no speed yet.
    RowCounts apply_file(const std::filesystem::path& path, std::uint8_t source) {
        RowCounts counts{path};
        TrafficFile file(path);
        for (std::vector<SpeedRow> rows = read_speed_batch(file); !rows.empty();) {
            std::vector<SpeedRow> next;
            run_both([&] { next = read_speed_batch(file); }, [&] { apply_batch(rows, source, counts); });
            rows = std::move(next);
        }
        return counts;
    }

  private:
    /// A row's values for one segment. Ways may overlap, so a row can have several.
    struct Match {
        std::uint32_t row;
        std::uint32_t position;
        std::uint32_t duration;
        std::optional<std::uint32_t> weight;
        bool is_forward;
    };

    struct Candidate {
        std::uint32_t row;
        std::uint32_t position;
    };

    /// A row leads through four arrays, at places that no cache holds. So each step is taken for a group of rows, and
    /// fetches what the next one needs.
    void match_group(std::span<const SpeedRow> rows, std::uint32_t begin, std::uint32_t end,
                     std::vector<Match>& matches) const {
        const std::vector<PointId>& points = segments_.points_of_road.values;
        std::array<std::span<const IdBuckets::Entry>, kRowsPerGroup> buckets;
        for (std::uint32_t row = begin; row < end; ++row) {
            buckets[row - begin] = by_lower_id_.bucket(std::min(rows[row].from, rows[row].to));
            __builtin_prefetch(buckets[row - begin].data());
        }
        std::vector<Candidate> candidates;
        candidates.reserve(kRowsPerGroup);
        for (std::uint32_t row = begin; row < end; ++row) {
            for (const IdBuckets::Entry& entry : buckets[row - begin]) {
                if (!entry.may_have(std::max(rows[row].from, rows[row].to))) continue;
                candidates.push_back({row, entry.number});
                __builtin_prefetch(&points[entry.number]);
            }
        }
        for (const Candidate& candidate : candidates) {
            for (const PointId point : std::span(points).subspan(candidate.position, 2)) {
                update_.osm_ids.prefetch(point);
                __builtin_prefetch(&update_.coordinates[point]);
            }
        }
        for (const Candidate& candidate : candidates) add_if_matching(rows[candidate.row], candidate, matches);
    }

    void add_if_matching(const SpeedRow& row, Candidate candidate, std::vector<Match>& matches) const {
        const PointId start = segments_.points_of_road.values[candidate.position];
        const PointId end = segments_.points_of_road.values[candidate.position + 1];
        const std::pair ids(update_.osm_ids[start], update_.osm_ids[end]);
        const bool is_forward = ids == std::pair(row.from, row.to);
        if (!is_forward && ids != std::pair(row.to, row.from)) return;

        const double metres = ruler_.metres(update_.coordinates[start], update_.coordinates[end]);
        const double metres_per_second = row.kilometres_per_hour / 3.6;
        std::optional<std::uint32_t> weight;
        if (row.weight != SpeedRow::Weight::kUnchanged) {
            const double rate = row.weight == SpeedRow::Weight::kByRate ? row.metres_per_weight : metres_per_second;
            weight = segment_value(metres, rate, update_.weight_multiplier);
        }
        matches.push_back({candidate.row, candidate.position + (is_forward ? 1 : 0),
                           segment_value(metres, metres_per_second, kTenthsPerSecond), weight, is_forward});
    }

    void apply_batch(std::span<const SpeedRow> rows, std::uint8_t source, RowCounts& counts) {
        const IdRanges ranges(rows.size(), kLeastRowsPerTask);
        std::vector<std::vector<Match>> matches(ranges.size());
        ranges.run([&](std::size_t range, std::uint32_t begin, std::uint32_t end) {
            std::vector<Match> found;
            found.reserve(end - begin);
            for (std::uint32_t row = begin; row < end; row += kRowsPerGroup)
                match_group(rows, row, std::min(row + kRowsPerGroup, end), found);
            matches[range] = std::move(found);
        });

        counts.rows += rows.size();
        counts.unmatched += rows.size();
        std::optional<std::uint32_t> previous_row;
        for (const std::vector<Match>& of_range : matches) {
            for (const Match& match : of_range) {
                const bool is_first_of_row = std::exchange(previous_row, match.row) != match.row;
                if (is_first_of_row) --counts.unmatched;
                SegmentValues& values = segments_.values[match.is_forward];
                if (values.sources[match.position] != 0) continue;
                if (is_first_of_row) count_as_used(rows[match.row], match, counts);
                values.sources[match.position] = source;
                values.durations.set(match.position, match.duration);
                if (match.weight) values.weights.set(match.position, *match.weight);
            }
        }
    }

    void count_as_used(const SpeedRow& row, const Match& match, RowCounts& counts) const {
        ++counts.used;
        if (update_.suspect_factor <= 0) return;
        const auto old_duration = static_cast<double>(segments_.values[match.is_forward].durations[match.position]);
        if (old_duration < match.duration * update_.suspect_factor) return;
        if (counts.suspect++ == 0) counts.first_suspect = {row.from, row.to};
    }

    const SpeedUpdate& update_;
    Segments& segments_;
    CheapRuler ruler_;
    IdBuckets by_lower_id_;
};

}  // namespace

std::vector<RowCounts> apply_speeds(const SpeedUpdate& update, Segments& segments) {
    assert(update.files.size() <= kMostSpeedFiles && !segments.has_traffic());
    SpeedMatcher matcher(update, segments);
    std::vector<RowCounts> counts(update.files.size());
    for (std::size_t file = counts.size(); file-- > 0;)
        counts[file] = matcher.apply_file(update.files[file], static_cast<std::uint8_t>(file + 1));
    return counts;
}

}  // namespace roadcut::osrm
