#include "cch_order/reduction/reduction.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "separator/tune.h"
namespace roadcut {
namespace {

enum class Fate : std::uint8_t { kOpen, kContracted, kBesideContracted };

struct Round {
    std::vector<Fate> fate;  ///< The boundary included.
    NodeId contracted_count = 0;
};

/// Light nodes go first: a heavy one has a deep subtree already.
Round choose_round(const Cell& cell, NodeId max_degree) {
    Round round{std::vector<Fate>(cell.id_count(), Fate::kOpen)};
    const auto try_contracting = [&](NodeId v) {
        if (round.fate[v] != Fate::kOpen) return;
        for (const NodeId w : cell.neighbours(v)) round.fate[w] = Fate::kBesideContracted;
        round.fate[v] = Fate::kContracted;
        ++round.contracted_count;
    };
    constexpr std::size_t kClasses = 64;
    std::array<std::vector<NodeId>, kClasses> by_class;
    for (NodeId v = 0; v < cell.node_count(); ++v) {
        const NodeId degree = cell.degree(v);
        if (degree > max_degree) continue;
        std::size_t cls = std::size_t(TUNE(rm, 2) * double(std::bit_width(std::uint64_t(cell.mass[v] * 2 / kNodeMass))) + TUNE(rd, 2) * degree);
        if (degree == 3) {
            const auto nb = cell.neighbours(v);
            int edges = 0;
            for (NodeId a : nb) if (cell.is_inner(a) && cell.degree(a) < 20) for (NodeId b : cell.neighbours(a)) edges += b == nb[0] || b == nb[1] || b == nb[2];
            cls += std::size_t(TUNE(rf, 0) * (3 - edges / 2));
            if (edges / 2 < TUNE(rmin, 1)) continue;
        }
        by_class[std::min(cls, kClasses - 1)].push_back(v);
    }
    for (const auto& nodes : by_class) for (const NodeId v : nodes) try_contracting(v);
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
        if (round.contracted_count <= TUNE(rstop, 0.02) * current->node_count()) return false;
        std::size_t kept = 0;
        for (NodeId v = 0; v < ids.size(); ++v) {
            round.fate[v] == Fate::kContracted ? reduction.contracted.push_back(ids[v]) : void(ids[kept++] = ids[v]);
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
