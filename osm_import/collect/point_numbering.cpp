#include "osm_import/collect/point_numbering.h"

#include <algorithm>
#include <array>
#include <bit>
#include <future>
#include <limits>
#include <numeric>
#include <utility>

#include "osm_import/common/ids.h"
#include "osm_import/common/memory.h"
#include "osm_import/common/options.h"
#include "osm_import/common/parallel.h"

namespace roadcut::osm {
namespace {

constexpr unsigned kWordShift = 6;
constexpr std::uint32_t kBitMask = (1U << kWordShift) - 1;

[[noreturn]] void refuse_so_many_nodes() {
    throw ImportError("the roads have too many nodes; import a smaller extract");
}

/// Lists the distinct words of some ids as they come, by open addressing.
class WordList {
  public:
    std::uint32_t position_of(std::int64_t number) {
        std::uint32_t& slot = slot_of(number);
        if (slot != 0) return slot - 1;
        words_.push_back({number, 0});
        slot = static_cast<std::uint32_t>(words_.size());
        if (2 * words_.size() > slots_.size()) grow();
        return static_cast<std::uint32_t>(words_.size() - 1);
    }

    std::vector<IdWord>& words() { return words_; }

  private:
    std::uint32_t& slot_of(std::int64_t number) {
        constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
        std::size_t slot = static_cast<std::uint64_t>(number) * kGoldenRatio >> (64 - std::countr_zero(slots_.size()));
        while (slots_[slot] != 0 && words_[slots_[slot] - 1].number != number) slot = (slot + 1) & (slots_.size() - 1);
        return slots_[slot];
    }

    void grow() {
        if (words_.size() > std::numeric_limits<std::uint32_t>::max() >> (kWordShift + 1)) refuse_so_many_nodes();
        slots_.assign(2 * slots_.size(), 0);
        for (std::uint32_t i = 0; i < words_.size(); ++i) slot_of(words_[i].number) = i + 1;
    }

    std::vector<IdWord> words_;
    /// A position in `words_` plus one, or 0.
    std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(1024);
};

/// A radix sort, on the bits in which the numbers differ.
void sort_by_number(std::vector<std::pair<std::int64_t, std::uint32_t>>& words) {
    constexpr unsigned kDigitBits = 11;
    if (words.empty()) return;
    const auto [lowest, highest] = std::ranges::minmax(words);
    auto sorted = words;
    for (unsigned shift = 0; shift < std::bit_width(static_cast<std::uint64_t>(highest.first - lowest.first));
         shift += kDigitBits) {
        const auto digit_of = [shift, least = lowest.first](std::int64_t number) {
            return static_cast<std::size_t>(number - least) >> shift & ((1U << kDigitBits) - 1);
        };
        std::array<std::uint32_t, (1U << kDigitBits) + 1> next{};
        for (const auto& word : words) ++next[digit_of(word.first) + 1];
        std::partial_sum(next.begin(), next.end(), next.begin());
        for (const auto& word : words) sorted[next[digit_of(word.first)]++] = word;
        words.swap(sorted);
    }
}

std::vector<IdWord> united_words(std::span<const std::span<const IdWord>> lists, unsigned threads) {
    if (lists.empty()) return {};
    if (lists.size() == 1) return {lists.front().begin(), lists.front().end()};
    const std::size_t half = lists.size() / 2;
    auto other = std::async(threads > 1 ? std::launch::async | std::launch::deferred : std::launch::deferred,
                            united_words, lists.first(half), threads / 2);
    const std::vector<IdWord> second = united_words(lists.subspan(half), threads - threads / 2);
    const std::vector<IdWord> first = other.get();
    std::vector<IdWord> both;
    both.reserve(first.size() + second.size());
    auto next = second.begin();
    for (IdWord word : first) {
        for (; next != second.end() && next->number < word.number; ++next) both.push_back(*next);
        if (next != second.end() && next->number == word.number) word.bits |= next++->bits;
        both.push_back(word);
    }
    both.insert(both.end(), next, second.end());
    return both;
}

/// The words of all ids, with the point of each word's first id.
struct NumberedWords {
    std::vector<std::int64_t> numbers;
    std::vector<std::uint64_t> bits;
    std::vector<PointId> first_point;
    std::uint64_t point_count = 0;

    explicit NumberedWords(const std::vector<IdWord>& words) {
        numbers.reserve(words.size());
        bits.reserve(words.size());
        first_point.reserve(words.size());
        for (const IdWord& word : words) {
            numbers.push_back(word.number);
            bits.push_back(word.bits);
            first_point.push_back(static_cast<PointId>(point_count));
            point_count += static_cast<unsigned>(std::popcount(word.bits));
        }
        if (point_count >= std::numeric_limits<PointId>::max()) refuse_so_many_nodes();
    }

    [[nodiscard]] std::vector<OsmId> ids() const {
        std::vector<OsmId> ids;
        ids.reserve(point_count);
        for (std::size_t word = 0; word < numbers.size(); ++word) {
            for (std::uint64_t rest = bits[word]; rest != 0; rest &= rest - 1) {
                ids.push_back((numbers[word] << kWordShift) + std::countr_zero(rest));
            }
        }
        return ids;
    }
};

}  // namespace

NodeRefs::NodeRefs(std::span<const OsmId> ids) : codes_(ids.size()) {
    WordList list;
    std::uint32_t position = 0;
    for (std::size_t i = 0; i < ids.size(); ++i) {
        const std::int64_t number = ids[i] >> kWordShift;
        if (i == 0 || number != ids[i - 1] >> kWordShift) position = list.position_of(number);
        const std::uint32_t bit = static_cast<std::uint32_t>(ids[i]) & kBitMask;
        list.words()[position].bits |= std::uint64_t{1} << bit;
        codes_[i] = position << kWordShift | bit;
    }

    std::vector<std::pair<std::int64_t, std::uint32_t>> order;
    order.reserve(list.words().size());
    for (const IdWord& word : list.words()) order.emplace_back(word.number, order.size());
    sort_by_number(order);
    std::vector<std::uint32_t> sorted_position(order.size());
    words_.reserve(order.size());
    for (const auto& [number, old_position] : order) {
        sorted_position[old_position] = static_cast<std::uint32_t>(words_.size());
        words_.push_back(list.words()[old_position]);
    }
    for (std::uint32_t& code : codes_) code = sorted_position[code >> kWordShift] << kWordShift | (code & kBitMask);
}

SharedArray<OsmId> number_points(std::span<NodeRefs* const> all, unsigned threads) {
    std::vector<std::span<const IdWord>> lists;
    lists.reserve(all.size());
    for (const NodeRefs* refs : all) lists.emplace_back(refs->words_);
    const NumberedWords words(united_words(lists, threads));

    std::vector<OsmId> ids;
    // The first item is the list of ids, so that it is made while the references are translated.
    for_each_item(all.size() + 1, threads, [&](std::size_t item) {
        if (item == 0) {
            ids = words.ids();
            return;
        }
        NodeRefs& refs = *all[item - 1];
        std::vector<std::pair<std::uint64_t, PointId>> own_words;
        own_words.reserve(refs.words_.size());
        IdCursor cursor(words.numbers);
        for (const IdWord& word : std::exchange(refs.words_, {})) {
            cursor.seek(word.number);
            own_words.emplace_back(words.bits[cursor.position()], words.first_point[cursor.position()]);
        }
        for (std::uint32_t& code : refs.codes_) {
            const auto [bits, first_point] = own_words[code >> kWordShift];
            code =
                first_point + static_cast<PointId>(std::popcount(bits & ((std::uint64_t{1} << (code & kBitMask)) - 1)));
        }
        refs.points_ = SharedArray(std::move(refs.codes_));
    });
    return SharedArray(std::move(ids));
}

}  // namespace roadcut::osm
