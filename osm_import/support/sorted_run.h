#pragma once

#include <algorithm>
#include <functional>
#include <span>

namespace roadcut::osm {

/// The entries with a key, of those that are sorted by it. Clang 14 cannot compile std::ranges::equal_range.
template <typename Sorted, typename Key, typename KeyOf = std::identity>
auto run_with_key(const Sorted& sorted, const Key& key, KeyOf key_of = {}) {
    return std::span(std::ranges::lower_bound(sorted, key, {}, key_of),
                     std::ranges::upper_bound(sorted, key, {}, key_of));
}

}  // namespace roadcut::osm
