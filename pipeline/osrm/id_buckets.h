#pragma once

#include <cstdint>
#include <span>

#include "separator/support/rows.h"

namespace roadcut::osrm {

/// A hash table from pairs of OSM ids to numbers, whose caller tells the true matches from the others. Consecutive
/// first ids have consecutive buckets, since those along a road often are, and files tend to follow the roads.
class IdBuckets {
  public:
    struct Entry {
        /// The low half of the second id, which rules out nearly all false matches.
        std::uint32_t check;
        std::uint32_t number;

        [[nodiscard]] bool may_have(std::uint64_t second_id) const {
            return check == static_cast<std::uint32_t>(second_id);
        }
    };

    /// `list_item(item, add)` calls `add(first_id, second_id, number)` any number of times.
    template <typename ListItem>
    IdBuckets(std::size_t expected_count, std::size_t item_count, const ListItem& list_item)
        : bucket_count_(expected_count | 1U),
          buckets_(sort_into_rows<Entry>(bucket_count_, item_count, [&](std::uint32_t item, const auto& add) {
              list_item(item, [&](std::uint64_t first_id, std::uint64_t second_id, std::uint32_t number) {
                  add(index_of(first_id), Entry{static_cast<std::uint32_t>(second_id), number});
              });
          })) {}

    [[nodiscard]] std::span<const Entry> bucket(std::uint64_t first_id) const { return buckets_[index_of(first_id)]; }

  private:
    [[nodiscard]] std::uint32_t index_of(std::uint64_t first_id) const {
        return static_cast<std::uint32_t>(first_id % bucket_count_);
    }

    std::size_t bucket_count_;
    Rows<Entry> buckets_;
};

}  // namespace roadcut::osrm
