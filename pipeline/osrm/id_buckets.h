#pragma once

#include <cstdint>
#include <span>

#include "separator/support/rows.h"

namespace roadcut::osrm {

/// A hash table from OSM ids to numbers, whose caller tells the true matches from the others. Consecutive ids have
/// consecutive buckets, since those along a road often are, and files tend to follow the roads.
class IdBuckets {
  public:
    /// `list_item(item, add)` calls `add(osm_id, number)` any number of times.
    template <typename ListItem>
    IdBuckets(std::size_t expected_count, std::size_t item_count, const ListItem& list_item)
        : bucket_count_(expected_count | 1U),
          buckets_(sort_into_rows<std::uint32_t>(bucket_count_, item_count, [&](std::uint32_t item, const auto& add) {
              list_item(item, [&](std::uint64_t osm_id, std::uint32_t number) { add(bucket_of(osm_id), number); });
          })) {}

    [[nodiscard]] std::span<const std::uint32_t> candidates(std::uint64_t osm_id) const {
        return buckets_[bucket_of(osm_id)];
    }

  private:
    [[nodiscard]] std::uint32_t bucket_of(std::uint64_t osm_id) const {
        return static_cast<std::uint32_t>(osm_id % bucket_count_);
    }

    std::size_t bucket_count_;
    Rows<std::uint32_t> buckets_;
};

}  // namespace roadcut::osrm
