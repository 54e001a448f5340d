#pragma once

#include <cstdint>

#include "cch_order/demand/demand.h"
#include "separator/parameters.h"

namespace roadcut {

enum class Preset { kFast, kLsflow, kBest, kPaper };

struct ReductionParameters {
    bool enabled = true;  ///< Whether nodes of degree 2 or less are contracted before the dissection.
    /// Rounds that take nodes of degree 3 too. A separator through such a node can move to a neighbour for free.
    std::uint32_t degree_3_rounds = 1;
};

struct DissectionParameters {
    SeparatorParameters separator;
    /// A smaller cell gets fewer tries, since its separator is on fewer search paths. 0 treats all alike.
    NodeId full_effort_nodes = 0;
    /// Cells up to this size, which is at most 64, are ordered by minimum degree.
    NodeId tiny_cell_nodes = 24;
    /// The boundary counts for the balance as this share of the cell's mass: its nodes are upward neighbours.
    double boundary_share = 0;
    /// The arcs count as this share: a dense town has larger separators to come than long roads of the same mass.
    double density_share = 0;
};

/// In a contest, several separators of a cell are each dissected to the end, and the exact cost decides.
struct ContestParameters {
    std::uint32_t rivals = 0;     ///< Beside one that is chosen for its balance; 0 for no contests.
    DissectionParameters search;  ///< Finds the rivals.
};

struct PolishParameters {
    std::uint32_t sweeps = 0;
    /// How far uphill a node may sink in search of a better place, as a share of the cost of its own place.
    double slack = 0;
};

/// Everything that decides an order, beside the graph and the seed.
struct OrderParameters {
    ReductionParameters reduction;
    DissectionParameters dissection;
    ContestParameters contest;
    PolishParameters polish;
    Demand demand;  ///< No preset has one.
};

OrderParameters preset_parameters(Preset preset);

/// Plain nested dissection down to cliques, by the paper's algorithm with the same values of its parameters.
OrderParameters without_additions(const OrderParameters& parameters);

}  // namespace roadcut
