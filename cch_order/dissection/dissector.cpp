#include "cch_order/dissection/dissector.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <numeric>

#include "cch_order/dissection/cell_problem.h"
#include "separator/support/large_arrays.h"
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
    std::array<Mass, kMaxMinimumDegreeNodes> mass_below{};
    Word left = 0;
    double total = 1;
    for (NodeId v = 0; v < n; ++v) {
        rows[v * words] = bit_of(v);
        for (const NodeId w : cell.neighbours(v)) rows[v * words + w / kWordBits] |= bit_of(w);
        mass_below[v] = cell.mass[v];
        total += static_cast<double>(cell.mass[v]);
        left |= bit_of(v);
    }
    // Among nodes of one degree, the one with the least below it goes first, which keeps the tree shallow.
    // In a strip, that is worth a higher degree too, or it would be contracted from one end to the other.
    const bool is_strip = cell.arc_count() <= 3 * n;
    const double per_mass = (is_strip ? kStripMassWeight : 1) / total;
    // A key is a node's rating in fixed point, and then its id.
    std::array<Word, kMaxMinimumDegreeNodes> key{};
    const auto rate = [&](NodeId v, int degree) {
        const double rating = degree + per_mass * static_cast<double>(mass_below[v]);
        key[v] = static_cast<Word>(static_cast<std::int64_t>(rating * 0x1p24)) * kWordBits + v;
    };
    for (NodeId v = 0; v < n; ++v) rate(v, static_cast<int>(cell.degree(v)));
    Order order;
    order.reserve(n);
    while (left != 0) {
        Word least = std::numeric_limits<Word>::max();
        for (Word rest = left; rest != 0; rest &= rest - 1) least = std::min(least, key[lowest_of(rest)]);
        const auto best = static_cast<NodeId>(least % kWordBits);
        order.push_back(best);
        left ^= bit_of(best);
        for (Word rest = rows[best * words] & left; rest != 0; rest &= rest - 1) {
            const NodeId v = lowest_of(rest);
            // An estimate, since the subtrees below v and below the contracted node may overlap.
            mass_below[v] = std::max(mass_below[v], mass_below[best]) + cell.mass[v];
            int degree = -2;
            for (std::size_t i = 0; i < words; ++i)
                degree += std::popcount(rows[v * words + i] |= rows[best * words + i]);
            rows[v * words] ^= bit_of(best);
            rate(v, degree);
        }
    }
    return order;
}

Cell renumbered(const Cell& cell, std::span<const NodeId> nodes) {
    Subcells all(cell);
    all.add(nodes);
    return all.extract(0);
}

}  // namespace

Order Dissector::dissect(const Cell& cell, const DissectionParameters& parameters, Seed seed, double share) {
    const Subcells components = Subcells::components(cell, {});
    return assemble(components, components.extract_all(), {}, share,
                    [&](Cell component, std::size_t i, double subshare) {
                        return dissect_component(std::move(component), parameters, derive_seed(seed, i), subshare);
                    });
}

Order Dissector::dissect_component(Cell cell, const DissectionParameters& parameters, Seed seed, double share) {
    Random random(seed);
    std::vector<NodeId> nodes;
    if (cell.node_count() > parameters.tiny_cell_nodes &&
        (parameters.depth_share > 0 || parameters.cluster_rounds > 0)) {
        const CellClusters clusters(cell, random);
        run_each_if(
            cell.node_count() >= kParallelNodes, [&] { clusters.add_depth_mass(parameters.depth_share, cell); },
            [&] {
                if (parameters.cluster_rounds > 0) cell.cluster = clusters.labels(parameters.cluster_rounds);
            },
            [&] {
                if (parameters.cluster_rounds > 0) nodes = clusters.nodes_by_cluster();
            });
    }
    const CellSize top = size_of(cell);
    if (nodes.empty()) return dissect_connected(std::move(cell), parameters, top, random.next(), share);
    cell = renumbered(cell, nodes);
    Order order = dissect_connected(std::move(cell), parameters, top, random.next(), share);
    for_each_id(order.size(), [&](NodeId r) { order[r] = nodes[order[r]]; });
    return order;
}

Order Dissector::assemble(const Subcells& subcells, std::vector<Cell> cells, std::span<const NodeId> separator,
                          double share, const SubcellOrderer& order_subcell) {
    Order order = large_vector<NodeId>(subcells.offset(subcells.count()) + separator.size());
    std::ranges::copy_backward(separator, order.end());
    const auto share_of = [&](std::size_t group) {
        return share * dissection_work(static_cast<double>(subcells.members(group).size())) /
               dissection_work(static_cast<double>(order.size()));
    };
    double own_share = share;
    for (std::size_t group = 0; group < subcells.count(); ++group) own_share -= share_of(group);
    progress_.advance(own_share);
    run_tasks_if(order.size() >= kParallelCellNodes, subcells.count(), [&](std::size_t group) {
        const std::span<const NodeId> members = subcells.members(group);
        const Order below = order_subcell(std::move(cells[group]), group, share_of(group));
        for_each_id(below.size(),
                    [&, first = subcells.offset(group)](NodeId r) { order[first + r] = members[below[r]]; });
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
