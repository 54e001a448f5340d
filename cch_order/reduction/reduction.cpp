#include "cch_order/reduction/reduction.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

namespace roadcut {
namespace {

/// A round that contracts less is not worth its time, and deepens the tree: a ladder loses two nodes a round.
constexpr double kLeastRoundShare = 0.02;

enum class Fate : std::uint8_t { kOpen, kContracted, kBesideContracted };

struct Round {
    std::vector<Fate> fate;  ///< The boundary included.
    NodeId contracted_count = 0;
};

/// Whether contracting a node of degree 3 would add at most two shortcuts.
bool has_joined_neighbours(const Cell& cell, NodeId v) {
    constexpr NodeId kMaxScannedDegree = 20;
    const std::span<const NodeId> around = cell.neighbours(v);
    return std::ranges::any_of(around, [&](NodeId w) {
        if (!cell.is_inner(w) || cell.degree(w) > kMaxScannedDegree) return false;
        return std::ranges::find_first_of(cell.neighbours(w), around) != cell.neighbours(w).end();
    });
}

/// Nodes of low degree go first, and light ones: a heavy node has a deep subtree already.
Round choose_round(const Cell& cell, NodeId max_degree) {
    std::array<std::vector<NodeId>, 64> by_turn;
    for (NodeId v = 0; v < cell.node_count(); ++v) {
        const NodeId degree = cell.degree(v);
        if (degree > max_degree || (degree == 3 && !has_joined_neighbours(cell, v))) continue;
        by_turn[degree + std::bit_width(static_cast<std::uint64_t>(2 * cell.mass[v] / kNodeMass))].push_back(v);
    }
    Round round{std::vector<Fate>(cell.id_count(), Fate::kOpen)};
    for (const std::vector<NodeId>& nodes : by_turn) {
        for (const NodeId v : nodes) {
            if (round.fate[v] != Fate::kOpen) continue;
            for (const NodeId w : cell.neighbours(v)) round.fate[w] = Fate::kBesideContracted;
            round.fate[v] = Fate::kContracted;
            ++round.contracted_count;
        }
    }
    return round;
}

void share_mass(const Cell& cell, NodeId v, std::span<const NodeId> new_id, std::vector<Mass>& new_mass) {
    const auto neighbours = cell.neighbours(v);
    Mass heirs = std::count_if(neighbours.begin(), neighbours.end(), [&](NodeId w) { return cell.is_inner(w); });
    Mass left = cell.mass[v];
    for (const NodeId w : neighbours) {
        if (!cell.is_inner(w)) continue;
        const Mass share = left / heirs--;
        new_mass[new_id[w]] += share;
        left -= share;
    }
}

Cell contract_round(const Cell& cell, const Round& round) {
    std::vector<NodeId> new_id(cell.id_count());
    NodeId next_id = 0;
    for (NodeId v = 0; v < cell.id_count(); ++v) {
        new_id[v] = next_id;
        next_id += round.fate[v] == Fate::kContracted ? 0U : 1U;
    }
    Cell rest;
    rest.boundary_count = cell.boundary_count;
    rest.mass.assign(cell.node_count() - round.contracted_count, 0);
    rest.first_out.reserve(rest.mass.size() + 1);
    rest.head.reserve(cell.arc_count());
    std::vector<NodeId> last_tail(next_id, kNoNode);
    for (NodeId v = 0; v < cell.node_count(); ++v) {
        if (round.fate[v] == Fate::kContracted) {
            share_mass(cell, v, new_id, rest.mass);
            continue;
        }
        const auto link = [&](NodeId w) {
            if (std::exchange(last_tail[new_id[w]], v) != v) rest.head.push_back(new_id[w]);
        };
        last_tail[new_id[v]] = v;
        for (const NodeId w : cell.neighbours(v)) {
            if (round.fate[w] != Fate::kContracted) {
                link(w);
            } else {
                for (const NodeId beyond : cell.neighbours(w)) link(beyond);
            }
        }
        rest.first_out.push_back(rest.arc_count());
        rest.mass[new_id[v]] += cell.mass[v];
    }
    return rest;
}

}  // namespace

Order Reduction::expand(std::span<const NodeId> kernel_order) && {
    for (const NodeId v : kernel_order) contracted.push_back(kernel_nodes[v]);
    return std::move(contracted);
}

Reduction reduce(const Cell& cell, const ReductionParameters& parameters) {
    Reduction reduction;
    std::vector<NodeId>& ids = reduction.kernel_nodes;
    ids.resize(cell.node_count());
    std::iota(ids.begin(), ids.end(), 0);
    reduction.contracted.reserve(cell.node_count());
    const Cell* current = &cell;
    const auto run_round = [&](NodeId max_degree) {
        const Round round = choose_round(*current, max_degree);
        if (round.contracted_count <= kLeastRoundShare * current->node_count()) return false;
        std::size_t kept = 0;
        for (NodeId v = 0; v < ids.size(); ++v) {
            if (round.fate[v] == Fate::kContracted) {
                reduction.contracted.push_back(ids[v]);
            } else {
                ids[kept++] = ids[v];
            }
        }
        ids.resize(kept);
        reduction.kernel = contract_round(*current, round);
        current = &reduction.kernel;
        return true;
    };
    for (std::uint32_t wide_rounds = 0; parameters.enabled; ++wide_rounds) {
        while (run_round(2)) {
        }
        if (wide_rounds == parameters.degree_3_rounds || !run_round(3)) break;
    }
    if (current == &cell) reduction.kernel = cell;
    return reduction;
}

}  // namespace roadcut
