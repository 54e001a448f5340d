#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "osm_import/profile/way_use.h"

namespace roadcut::osm {

/// The tags of one object, as views into the reader's memory.
class Tags {
  public:
    using Tag = std::pair<std::string_view, std::string_view>;

    void clear() {
        tags_.clear();
        key_bits_ = 0;
    }
    void add(std::string_view key, std::string_view value) {
        tags_.emplace_back(key, value);
        key_bits_ |= bit_of(key);
    }

    /// Adds the tag, or replaces its value.
    void set(std::string_view key, std::string_view value) {
        const auto tag = std::ranges::find(tags_, key, &Tag::first);
        if (tag == tags_.end()) return add(key, value);
        tag->second = value;
    }

    [[nodiscard]] std::span<const Tag> all() const { return tags_; }

    /// Empty if there is no such tag.
    std::string_view operator[](std::string_view key) const {
        const std::string_view* value = find(key);
        return value != nullptr ? *value : std::string_view();
    }

    /// The value of the first of the keys that has one.
    [[nodiscard]] std::string_view first_of(std::span<const std::string> keys) const {
        for (const std::string& key : keys) {
            if (const std::string_view value = (*this)[key]; !value.empty()) return value;
        }
        return {};
    }

    [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }

    template <typename Test>
    [[nodiscard]] bool has_key_that(const Test& test) const {
        return std::ranges::any_of(tags_, [&](const auto& tag) { return test(tag.first); });
    }

    [[nodiscard]] bool has_key_starting_with(std::string_view prefix) const {
        return has_key_that([&](std::string_view key) { return key.starts_with(prefix); });
    }

  private:
    static std::uint64_t bit_of(std::string_view key) {
        return std::uint64_t{1} << (key.empty() ? 0 : (7 * key.size() + static_cast<unsigned char>(key.front())) % 64);
    }

    [[nodiscard]] const std::string_view* find(std::string_view key) const {
        if ((key_bits_ & bit_of(key)) == 0) return nullptr;
        for (const auto& tag : tags_) {
            if (tag.first == key) return &tag.second;
        }
        return nullptr;
    }

    std::vector<Tag> tags_;
    /// Most keys that the rules ask for are absent, and a bit for each one present tells so without a search.
    std::uint64_t key_bits_ = 0;
};

// The forms that a tag's key takes for a vehicle and a direction. Lists of them begin with the most specific.

using Keys = std::vector<std::string>;
using DirectedKeys = ByDirection<Keys>;

/// Such as maxspeed:hgv, maxspeed:vehicle, maxspeed.
inline Keys for_each_mode(const std::string& key, const std::vector<std::string>& modes) {
    Keys keys;
    keys.reserve(modes.size() + 1);
    for (const std::string& mode : modes) keys.emplace_back(key).append(":").append(mode);
    keys.push_back(key);
    return keys;
}

/// Each key, preceded by its form for the direction.
inline DirectedKeys with_directions(const Keys& keys) {
    DirectedKeys directed;
    for (const Direction direction : kDirections) {
        for (const std::string& key : keys) {
            directed[direction].push_back(key + std::string(kDirectionSuffixes[direction]));
            directed[direction].push_back(key);
        }
    }
    return directed;
}

inline void append(Keys& keys, const Keys& more) { keys.insert(keys.end(), more.begin(), more.end()); }

inline void append(Keys& keys, const DirectedKeys& more) {
    for (const Keys& of_direction : more) append(keys, of_direction);
}

}  // namespace roadcut::osm
