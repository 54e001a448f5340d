#include "cch_order/dissection/minimum_degree.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

namespace roadcut {
namespace {

using Word = std::uint64_t;
constexpr NodeId kWordBits = 64;
/// An eighth of a strip below a node weighs as much as one more neighbour.
constexpr double kStripMassWeight = 8;

constexpr Word bit_of(NodeId v) { return Word{1} << (v % kWordBits); }
constexpr NodeId lowest_of(Word set) { return static_cast<NodeId>(std::countr_zero(set)); }

}  // namespace

Order minimum_degree_order(const Cell& cell) {
    const NodeId n = cell.node_count();
    assert(n <= kMaxMinimumDegreeNodes);
    // A row of bits for each node, with the node's own bit set. The inner nodes are all in its first word.
    const std::size_t words = cell.id_count() / kWordBits + 1;
    std::vector<Word> rows(n * words);
    std::array<int, kMaxMinimumDegreeNodes> degree{};
    std::array<Mass, kMaxMinimumDegreeNodes> mass_below{};
    Word left = 0;
    double total = 0;
    for (NodeId v = 0; v < n; ++v) {
        rows[v * words] = bit_of(v);
        for (const NodeId w : cell.neighbours(v)) rows[v * words + w / kWordBits] |= bit_of(w);
        degree[v] = static_cast<int>(cell.degree(v));
        mass_below[v] = cell.mass[v];
        total += static_cast<double>(cell.mass[v]);
        left |= bit_of(v);
    }
    // Among nodes of one degree, the one with the least below it goes first, which keeps the tree shallow.
    // In a strip, that is worth a higher degree too, or it would be contracted from one end to the other.
    const bool is_strip = cell.arc_count() <= 3 * n;
    const double per_mass = (is_strip ? kStripMassWeight : 1) / total;
    Order order;
    order.reserve(n);
    while (left != 0) {
        NodeId best = 0;
        double best_rating = std::numeric_limits<double>::infinity();
        for (Word rest = left; rest != 0; rest &= rest - 1) {
            const NodeId v = lowest_of(rest);
            const double rating = degree[v] + per_mass * static_cast<double>(mass_below[v]);
            best = rating < best_rating ? v : best;
            best_rating = std::min(rating, best_rating);
        }
        order.push_back(best);
        left ^= bit_of(best);
        for (Word rest = rows[best * words] & left; rest != 0; rest &= rest - 1) {
            const NodeId v = lowest_of(rest);
            // An estimate, since the subtrees below v and below the contracted node may overlap.
            mass_below[v] = std::max(mass_below[v], mass_below[best]) + cell.mass[v];
            degree[v] = -2;
            for (std::size_t i = 0; i < words; ++i)
                degree[v] += std::popcount(rows[v * words + i] |= rows[best * words + i]);
            rows[v * words] ^= bit_of(best);
        }
    }
    return order;
}

}  // namespace roadcut
