#include "cch_order/warm_start/degraded_cells.h"

#include "cch_order/warm_start/previous_tree.h"

namespace roadcut {
namespace {

struct RepairedSeparator {
    NodeId top;  ///< Its highest rank.
    NodeId nodes = 0;
    NodeId repaired = 0;
    NodeId added = 0;
};

/// From the highest down.
std::vector<RepairedSeparator> find_separators(std::span<const NodeId> order, std::span<const NodeId> size,
                                               std::span<const Repair> repair) {
    struct Ancestor {
        NodeId rank;
        std::size_t separator;
    };
    std::vector<Ancestor> path;
    std::vector<RepairedSeparator> separators;
    for (auto r = static_cast<NodeId>(order.size()); r-- > 0;) {
        if (size[r] < kLeastCellNodes) continue;
        while (!path.empty() && path.back().rank - r >= size[path.back().rank]) path.pop_back();
        if (!path.empty() && is_twig(size[path.back().rank] - size[r] - 1, size[r])) {
            path.push_back({r, path.back().separator});
        } else {
            path.push_back({r, separators.size()});
            separators.push_back({r});
        }
        RepairedSeparator& separator = separators[path.back().separator];
        ++separator.nodes;
        separator.repaired += repair[order[r]] != Repair::kNone ? 1U : 0U;
        separator.added += repair[order[r]] == Repair::kAdded ? 1U : 0U;
    }
    return separators;
}

/// A separator that has grown much is certain. Small harms only give a chance, so that they add up over the nights
/// with nothing to remember. Both the harm of a node and the work of undoing it grow with the cell, so that chance
/// is the same in all large cells.
double chance_of_redissection(const RepairedSeparator& separator, NodeId cell_nodes) {
    constexpr double kChancePerNode = 0.01;
    constexpr double kSmallCellNodes = 100;
    const bool has_grown_much = separator.added >= 3 + separator.nodes / 8;
    if (has_grown_much) return 1;
    return separator.repaired * (kChancePerNode + kSmallCellNodes / (cell_nodes + kSmallCellNodes));
}

}  // namespace

std::vector<NodeId> degraded_cells(std::span<const NodeId> order, std::span<const NodeId> size,
                                   std::span<const Repair> repair, Random& random) {
    std::vector<NodeId> roots;
    for (const RepairedSeparator& separator : find_separators(order, size, repair)) {
        const bool is_covered = !roots.empty() && roots.back() - separator.top < size[roots.back()];
        if (!is_covered && random.fraction() < chance_of_redissection(separator, size[separator.top])) {
            roots.push_back(separator.top);
        }
    }
    return roots;
}

}  // namespace roadcut
