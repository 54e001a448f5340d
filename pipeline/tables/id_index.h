#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace roadcut {

/// A UUID has 36 bytes, and a station's name hardly 100.
inline constexpr std::size_t kLongestId = 1000;

/// Numbers the ids of a table from 0, as they first appear. Ids are text, and equal only if their bytes are.
class IdIndex {
  public:
    /// The id's number, which is the former size() if it is new.
    std::uint32_t add(std::string_view id);

    /// Adding waits for memory most of the time, unless this was called a few ids earlier.
    void prefetch(std::string_view id) const;

    [[nodiscard]] std::optional<std::uint32_t> find(std::string_view id) const;
    /// For an id from another file: as it is spelt, or else by its plain_spelling().
    [[nodiscard]] std::optional<std::uint32_t> find_plainly(std::string_view id) const;

    [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(begin_.size() - 1); }
    /// Valid until the next add().
    [[nodiscard]] std::string_view operator[](std::uint32_t number) const {
        return {text_.data() + begin_[number], begin_[number + 1] - begin_[number]};
    }

    /// For a message on an unknown id: names one that differs only in leading zeros or the like, or else is empty.
    /// It looks at every id.
    [[nodiscard]] std::string hint_for(std::string_view unknown) const;

  private:
    static constexpr std::uint32_t kFree = UINT32_MAX;

    struct Slot {
        std::uint32_t hash = 0;
        std::uint32_t number = kFree;
    };

    [[nodiscard]] std::size_t slot_of(std::string_view id, std::uint32_t hash) const;
    void grow();

    /// All ids end to end, and a table with linear probing: a map of strings would allocate for each of millions.
    std::string text_;
    std::vector<std::size_t> begin_{0};
    std::vector<Slot> slots_ = std::vector<Slot>(16);
};

/// Without white space around it, and in plain digits if it is a whole number as pandas or R write a float: "12.0" or
/// "1e+05". Leading zeros stay.
std::string plain_spelling(std::string_view id);

}  // namespace roadcut
