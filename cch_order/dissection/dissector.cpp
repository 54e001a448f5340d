#include "cch_order/dissection/dissector.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <numeric>

#include "cch_order/dissection/cell_problem.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

/// The subcells of a smaller cell are not worth tasks.
constexpr NodeId kParallelCellNodes = 300;

/// All orders of a clique cost the same.
bool is_clique(const Graph& graph) {
    return graph.arc_count() == std::uint64_t{graph.node_count()} * (graph.node_count() - 1);
}

/// So that the inner nodes fit into one word of bits.
constexpr NodeId kMaxMinimumDegreeNodes = 64;

using Word = std::uint64_t;
constexpr NodeId kWordBits = 64;
/// In a cell that is a mere strip, an eighth of its mass below a node weighs as much as one more neighbour.
constexpr double kStripMassWeight = 8;

constexpr Word bit_of(NodeId v) { return Word{1} << (v % kWordBits); }
constexpr NodeId lowest_of(Word set) { return static_cast<NodeId>(std::countr_zero(set)); }

/// Contracts next whichever node has the fewest neighbours, those on the boundary included.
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

}  // namespace

Order Dissector::dissect(const Cell& cell, const DissectionParameters& parameters, Seed seed, double share) {
    const Subcells components = Subcells::components(cell, {});
    return assemble(components, components.extract_all(), {}, share,
                    [&](Cell component, std::size_t i, double subshare) {
                        Random random(derive_seed(seed, i));
                        if (component.node_count() > parameters.tiny_cell_nodes)
                            add_depth_mass(component, parameters.depth_share, random);
                        const CellSize top = size_of(component);
                        return dissect_connected(std::move(component), parameters, top, random.next(), subshare);
                    });
}

Order Dissector::assemble(const Subcells& subcells, std::vector<Cell> cells, std::span<const NodeId> separator,
                          double share, const SubcellOrderer& order_subcell) {
    Order order(subcells.offset(subcells.count()));
    order.insert(order.end(), separator.begin(), separator.end());
    const auto share_of = [&](std::size_t group) {
        return share * dissection_work(static_cast<double>(subcells.members(group).size())) /
               dissection_work(static_cast<double>(order.size()));
    };
    double own_share = share;
    for (std::size_t group = 0; group < subcells.count(); ++group) own_share -= share_of(group);
    progress_.advance(own_share);
    run_tasks_if(order.size() >= kParallelCellNodes, subcells.count(), [&](std::size_t group) {
        const std::span<const NodeId> members = subcells.members(group);
        NodeId rank = subcells.offset(group);
        for (const NodeId v : order_subcell(std::move(cells[group]), group, share_of(group)))
            order[rank++] = members[v];
    });
    return order;
}

Order Dissector::dissect_connected(Cell cell, const DissectionParameters& parameters, const CellSize& top, Seed seed,
                                   double share) {
    if (cell.node_count() <= std::min(parameters.tiny_cell_nodes, kMaxMinimumDegreeNodes)) {
        progress_.advance(share);
        return minimum_degree_order(cell);
    }
    std::vector<NodeId> separator;
    if (const CellProblem problem = cell_problem(cell, parameters, top); is_clique(problem.graph)) {
        separator.resize(cell.node_count());
        std::iota(separator.begin(), separator.end(), 0);
    } else {
        separator = lsflow_.separate(problem.graph, problem.parameters, derive_seed(seed, kNoNode)).separator;
    }
    const Subcells subcells = Subcells::components(cell, separator);
    std::vector<Cell> cells = subcells.extract_all();
    // With many threads, the cells of all levels would otherwise be in memory at once.
    cell = {};
    return assemble(subcells, std::move(cells), separator, share, [&](Cell subcell, std::size_t i, double subshare) {
        return dissect_connected(std::move(subcell), parameters, top, derive_seed(seed, i), subshare);
    });
}

}  // namespace roadcut
