#include "cch_order/warm_start/redissection.h"

#include <algorithm>
#include <numeric>

#include "cch_order/cell_order.h"
#include "cch_order/tree/elimination_tree.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

/// Spare effort is not worth spending on smaller cells.
constexpr NodeId kLeastImprovedNodes = 100;
/// Large cells get a second chance before the work on their parts makes them hard to beat.
constexpr std::uint64_t kNightsPerSize = 2;

/// The same parameters would mostly find the same separators again.
OrderParameters varied_parameters(OrderParameters parameters, Random& random) {
    const auto between = [&](double low, double high) { return low + (high - low) * random.fraction(); };
    DissectionParameters& dissection = parameters.dissection;
    dissection.separator.balance_bias *= between(0.4, 1.6);
    dissection.separator.imbalance *= between(0.7, 1.3);
    dissection.boundary_share *= between(0.5, 2.5);
    dissection.density_share *= between(0, 1);
    return parameters;
}

}  // namespace

Redissection::Redissection(const Cell& graph, std::span<const NodeId> order, const OrderParameters& parameters,
                           Dissector& dissector)
    : graph_(graph),
      order_(order.size()),
      size_(order.size()),
      parameters_(parameters),
      dissector_(dissector),
      redissected_(graph.node_count(), 0) {
    const std::vector<NodeId> parent = elimination_tree(graph, order);
    const std::vector<NodeId> place = postorder_places(parent);
    const std::vector<NodeId> size = subtree_sizes(parent);
    for (NodeId r = 0; r < order.size(); ++r) {
        order_[place[r]] = order[r];
        size_[place[r]] = size[r];
    }
    model_ = CostModel(cost_sums(graph, order, parent));
}

void Redissection::repair(std::span<const Repair> repairs, Seed seed) {
    Random random(seed);
    const std::vector<NodeId> roots = degraded_cells(order_, size_, repairs, random);
    redissect(roots, false, random.next(), 0);
}

void Redissection::improve(double effort, std::uint64_t generation, Seed seed) {
    std::vector<NodeId> max_sizes{graph_.node_count()};
    while (max_sizes.back() / 2 >= kLeastImprovedNodes) max_sizes.push_back(max_sizes.back() / 2);
    const double budget = effort * dissection_work(graph_.node_count());
    double left = budget;
    Random random(seed);
    const std::uint64_t first = (generation - 1) / kNightsPerSize;
    for (std::size_t pass = 0, idle = 0; idle < max_sizes.size(); ++pass) {
        std::vector<NodeId> roots = subtrees_up_to(max_sizes[(first + pass) % max_sizes.size()]);
        random.shuffle(roots);
        const double before = left;
        std::erase_if(roots, [&](NodeId root) {
            const double work = dissection_work(size_[root]);
            if (work > left) return true;
            left -= work;
            return false;
        });
        idle = roots.empty() ? idle + 1 : 0;
        redissect(roots, true, random.next(), (before - left) / budget);
    }
}

NodeId Redissection::nodes_redissected() const {
    return static_cast<NodeId>(std::count(redissected_.begin(), redissected_.end(), 1));
}

void Redissection::redissect(std::span<const NodeId> roots, bool varied, Seed seed, double share) {
    if (roots.empty()) return;
    Subcells subcells(graph_);
    for (const NodeId root : roots) {
        const NodeId size = size_[root];
        subcells.add(std::span(order_).subspan(root + 1 - size, size));
    }
    run_tasks(roots.size(), [&](std::size_t i) {
        const Cell cell = subcells.extract(i);
        Random random(derive_seed(seed, i));
        const OrderParameters parameters = varied ? varied_parameters(parameters_, random) : parameters_;
        const Order fresh = order_cell(cell, parameters, model_, dissector_, random.next(),
                                       share * cell.node_count() / subcells.offset(roots.size()));
        Order present(cell.node_count());
        std::iota(present.begin(), present.end(), 0);
        const CostSums before = cost_sums(cell, present);
        const std::vector<NodeId> parent = elimination_tree(cell, fresh);
        const CostSums after = cost_sums(cell, fresh, parent);
        if (model_.of(after) >= model_.of(before) || after.search_arcs > before.search_arcs) return;
        const std::vector<NodeId> size = subtree_sizes(parent);
        const NodeId first_rank = roots[i] + 1 - cell.node_count();
        for (NodeId r = 0; r < cell.node_count(); ++r) {
            const NodeId v = order_[first_rank + r] = subcells.members(i)[fresh[r]];
            size_[first_rank + r] = size[r];
            redissected_[v] = 1;
        }
    });
}

/// The largest subtrees that are within the size, and worth dissecting.
std::vector<NodeId> Redissection::subtrees_up_to(NodeId max_size) const {
    std::vector<NodeId> roots;
    for (NodeId r = graph_.node_count(); r-- > 0;) {
        const NodeId size = size_[r];
        if (size > max_size) continue;
        if (size >= kLeastCellNodes) roots.push_back(r);
        r -= size - 1;
    }
    return roots;
}

}  // namespace roadcut
