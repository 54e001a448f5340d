#include "separator/support/rows.h"

#include <gtest/gtest.h>

#include "separator/support/random.h"
#include "tests/support/on_threads.h"

namespace roadcut::testing {
namespace {

TEST(Rows, KeepTheSequenceOfTheirValuesOnAnyNumberOfThreads) {
    for (const std::size_t count : {0, 5, 900'000}) {
        const std::size_t row_count = 1 + count / 20;
        Random random(count);
        std::vector<std::uint32_t> row_of(count);
        std::vector<std::vector<std::uint32_t>> lists(row_count);
        for (std::uint32_t id = 0; id < count; ++id) lists[row_of[id] = random.below(row_count)].push_back(id);
        Rows<std::uint32_t> expected;
        for (const std::vector<std::uint32_t>& list : lists) {
            expected.values.insert(expected.values.end(), list.begin(), list.end());
            expected.end_row();
        }

        const auto list_row = [&](std::uint32_t row, const auto& add) {
            for (const std::uint32_t id : lists[row]) add(id);
        };
        for (const int threads : {1, 3}) {
            for (const auto& rows :
                 {on_threads(threads, [&] { return group_ids(row_count, row_of); }),
                  on_threads(threads, [&] { return make_rows<std::uint32_t>(row_count, list_row); })}) {
                EXPECT_TRUE(rows.first == expected.first && rows.values == expected.values) << count;
            }
        }
    }
}

TEST(Rows, RefuseMoreValuesThanTheirOffsetsHold) {
    Rows<char> rows{{0, 1U << 31U, 1U << 31U}, {}};
    EXPECT_THROW(rows.allocate_counted(), std::length_error);
}

}  // namespace
}  // namespace roadcut::testing
