#include "pipeline/formats/order/text_ranks.h"

#include <fmt/format.h>

#include <algorithm>

#include "pipeline/formats/order/permutation.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

/// Checks that the values are a permutation, and makes them count from 0.
void make_zero_based(std::vector<NodeId>& values, std::span<const std::uint64_t> line_of, const LineScanner& lines) {
    const NodeId first = std::find(values.begin(), values.end(), 0) == values.end() ? 1 : 0;
    if (const auto fault = find_permutation_fault(values, first)) {
        lines.fail_at(line_of[fault->position], fault->explanation);
    }
    for (NodeId& value : values) value -= first;
}

}  // namespace

std::string encode_text_ranks(std::span<const NodeId> ranks) {
    std::string text;
    for (const NodeId rank : ranks) {
        const fmt::format_int digits(rank);
        text.append(digits.data(), digits.size()).push_back('\n');
    }
    return text;
}

std::vector<NodeId> read_text_ranks(LineScanner& lines) {
    const auto read_id = [&] { return static_cast<NodeId>(lines.number("a whole number", 0, kNoNode - 1)); };
    std::vector<NodeId> first_column;
    std::vector<NodeId> second_column;
    std::vector<std::uint64_t> line_of;
    while (lines.next_filled_line("%#")) {
        line_of.push_back(lines.line_number());
        first_column.push_back(read_id());
        if (!second_column.empty() || (first_column.size() == 2 && !lines.at_line_end())) {
            second_column.push_back(read_id());
        }
        lines.expect_line_end();
    }
    if (second_column.empty()) {
        make_zero_based(first_column, line_of, lines);
        return first_column;
    }

    if (first_column.front() != second_column.size()) {
        lines.fail_at(line_of.front(),
                      fmt::format("this line promises {} nodes, but {} follow; write the order again",
                                  format_count(first_column.front()), format_count(second_column.size())));
    }
    first_column.erase(first_column.begin());
    make_zero_based(first_column, std::span(line_of).subspan(1), lines);
    make_zero_based(second_column, std::span(line_of).subspan(1), lines);
    std::vector<NodeId> ranks(second_column.size());
    for (std::size_t i = 0; i < ranks.size(); ++i) ranks[first_column[i]] = second_column[i];
    return ranks;
}

}  // namespace roadcut
