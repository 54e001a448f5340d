#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "osm_import/read/pbf/format.h"
#include "osm_import/read/selection.h"

namespace roadcut::osm::pbf {

/// The string table of a block. All batches of the block share a table of the usual size. Of a large one, which may
/// have 16 million strings, only the places are kept, and each batch gets the strings that it uses.
class BlockStrings {
  public:
    static constexpr std::size_t kMostInBatch = 100'000;

    /// Both must outlive the use of the table.
    void read(std::string_view block, SortedKeys way_keys);

    /// The index in `of_batch()` for a string's number in the block.
    StringIndex use(std::uint64_t number) {
        check(number);
        return is_large() ? add_to_batch(number) : static_cast<StringIndex>(number);
    }
    bool is_way_key(std::uint64_t number) {
        check(number);
        return is_large() ? is_way_key_[number] : way_keys_->matches(static_cast<StringIndex>(number));
    }

    [[nodiscard]] std::span<const std::string_view> of_batch() const { return strings_; }
    [[nodiscard]] bool is_batch_full() const { return used_.size() >= kMostInBatch; }
    void start_next_batch();

    /// Throws DamagedFile if a text of these tags of the batch has a zero byte.
    void refuse_zero_bytes(std::span<const IndexedTag> tags);

  private:
    struct Used {
        std::uint32_t number = 0;
        std::uint32_t place = 0;
    };
    static constexpr std::uint32_t kInBatch = 1U << 31U;

    [[nodiscard]] bool is_large() const { return count_ > kMostInBatch; }
    void check(std::uint64_t number) const {
        if (number >= count_) refuse_block("names a string that it doesn't have");
    }
    StringIndex add_to_batch(std::size_t number);

    std::string_view block_;
    std::size_t count_ = 0;
    std::vector<std::string_view> strings_;
    std::optional<KeyMatcher> way_keys_;
    std::size_t checked_tags_ = 0;
    std::optional<bool> has_zero_byte_;

    // Only for a large table.
    /// For each string, where its length stands in the block; or, while the batch has it, kInBatch plus its index.
    std::vector<std::uint32_t> places_;
    /// For each string of the batch, what to put back into `places_`.
    std::vector<Used> used_;
    std::vector<bool> is_way_key_;
};

}  // namespace roadcut::osm::pbf
