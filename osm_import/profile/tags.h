#pragma once

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

namespace roadcut::osm {

/// The tags of one object, as views into the reader's memory.
class Tags {
  public:
    void clear() { tags_.clear(); }
    void add(std::string_view key, std::string_view value) { tags_.emplace_back(key, value); }

    /// Empty if there is no such tag.
    std::string_view operator[](std::string_view key) const {
        const std::string_view* value = find(key);
        return value != nullptr ? *value : std::string_view();
    }

    [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }

    [[nodiscard]] bool has_key_starting_with(std::string_view prefix) const {
        return std::ranges::any_of(tags_, [&](const auto& tag) { return tag.first.starts_with(prefix); });
    }

  private:
    [[nodiscard]] const std::string_view* find(std::string_view key) const {
        for (const auto& tag : tags_) {
            if (tag.first == key) return &tag.second;
        }
        return nullptr;
    }

    std::vector<std::pair<std::string_view, std::string_view>> tags_;
};

}  // namespace roadcut::osm
