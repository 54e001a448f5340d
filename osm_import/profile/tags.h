#pragma once

#include <algorithm>
#include <span>
#include <string>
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
    [[nodiscard]] const std::string_view* find(std::string_view key) const {
        for (const auto& tag : tags_) {
            if (tag.first == key) return &tag.second;
        }
        return nullptr;
    }

    std::vector<std::pair<std::string_view, std::string_view>> tags_;
};

}  // namespace roadcut::osm
