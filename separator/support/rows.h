#pragma once

#include <cassert>
#include <cstdint>
#include <limits>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

#include "separator/support/large_arrays.h"
#include "separator/support/tasks.h"

// Count, prefix sum, fill. Both ways to make rows call their function twice, first to count and then to fill, so it
// must give the same values each time. Large inputs use all threads, and give the same rows on any number of them.
namespace roadcut {

/// Rows of any lengths in one array, as a graph has the arcs of its nodes.
template <typename Value>
struct Rows {
    /// Row r is values[first[r]] up to, not including, values[first[r + 1]].
    std::vector<std::uint32_t> first{0};
    std::vector<Value> values;

    [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(first.size() - 1); }
    std::span<const Value> operator[](std::size_t row) const {
        return {values.data() + first[row], values.data() + first[row + 1]};
    }
    std::span<Value> operator[](std::size_t row) {
        return {values.data() + first[row], values.data() + first[row + 1]};
    }

    /// For rows that come one after the other: what was added to `values` since the last call is the next row.
    void end_row() { first.push_back(checked_offset(values.size())); }

    /// The prefix sum: `first[r + 1]` holds the length of row r, and then its end. Makes room for the values.
    void allocate_counted() {
        std::uint64_t total = 0;
        for (std::uint32_t& entry : first) entry = checked_offset(total += entry);
        resize_large(values, total);
    }

  private:
    static std::uint32_t checked_offset(std::uint64_t offset) {
        if (offset <= std::numeric_limits<std::uint32_t>::max()) return static_cast<std::uint32_t>(offset);
        throw std::length_error("the graph or its shortcuts have more than 2^32 arcs; split the region");
    }
};

/// `list_row(row, add)` calls `add(value)` for each value of that row.
template <typename Value, typename ListRow>
Rows<Value> make_rows(std::size_t row_count, const ListRow& list_row) {
    Rows<Value> rows{large_vector<std::uint32_t>(row_count + 1), {}};
    for_each_id(row_count, [&](std::uint32_t row) { list_row(row, [&](const Value&) { ++rows.first[row + 1]; }); });
    rows.allocate_counted();
    for_each_id(row_count, [&](std::uint32_t row) {
        std::uint32_t next = rows.first[row];
        list_row(row, [&](const Value& value) { rows.values[next++] = value; });
        assert(next == rows.first[row + 1]);
    });
    return rows;
}

/// For values that come in any sequence: `list_item(item, add)` calls `add(row, value)` any number of times. Within a
/// row, the values keep the sequence of their items.
template <typename Value, typename ListItem>
Rows<Value> sort_into_rows(std::size_t row_count, std::size_t item_count, const ListItem& list_item) {
    // Each range of items needs a counter for every row, so there are few.
    constexpr std::size_t kLeastItemsPerRange = 200'000;
    constexpr std::size_t kMostRanges = 4;
    const IdRanges ranges(item_count, kLeastItemsPerRange, kMostRanges);
    std::vector<std::vector<std::uint32_t>> counters(ranges.size());
    ranges.run([&](std::size_t range, std::uint32_t begin, std::uint32_t end) {
        std::vector<std::uint32_t>& count = counters[range] = large_vector<std::uint32_t>(row_count);
        for (std::uint32_t item = begin; item < end; ++item)
            list_item(item, [&](std::uint32_t row, const Value&) { ++count[row]; });
    });

    Rows<Value> rows{large_vector<std::uint32_t>(row_count + 1), {}};
    for_each_id(row_count, [&](std::uint32_t row) {
        std::uint32_t& length = rows.first[row + 1];
        for (std::vector<std::uint32_t>& count : counters) {
            const std::uint32_t in_range = std::exchange(count[row], length);
            length += in_range;
        }
    });
    rows.allocate_counted();

    ranges.run([&](std::size_t range, std::uint32_t begin, std::uint32_t end) {
        std::vector<std::uint32_t>& place_in_row = counters[range];
        for (std::uint32_t item = begin; item < end; ++item) {
            list_item(item, [&](std::uint32_t row, const Value& value) {
                rows.values[rows.first[row] + place_in_row[row]++] = value;
            });
        }
    });
    return rows;
}

/// Row g lists the ids whose group is g, in ascending sequence.
inline Rows<std::uint32_t> group_ids(std::size_t group_count, std::span<const std::uint32_t> group_of) {
    return sort_into_rows<std::uint32_t>(group_count, group_of.size(),
                                         [&](std::uint32_t id, const auto& add) { add(group_of[id], id); });
}

}  // namespace roadcut
