#include "cch_order/warm_start/redissection.h"

#include <algorithm>
#include <numeric>

#include "cch_order/cell_order.h"
#include "cch_order/tree/elimination_tree.h"
#include "cch_order/warm_start/constants.h"
#include "separator/support/tasks.h"

namespace roadcut {

Redissection::Redissection(const Cell& graph, std::span<const NodeId> order, const OrderParameters& parameters,
                           Dissector& dissector)
    : graph_(graph),
      order_(order.size()),
      parent_(order.size()),
      parameters_(parameters),
      dissector_(dissector),
      redissected_(graph.node_count(), 0) {
    const std::vector<NodeId> parent = elimination_tree(graph, order);
    const std::vector<NodeId> place = postorder_places(parent);
    for (NodeId r = 0; r < order.size(); ++r) {
        order_[place[r]] = order[r];
        parent_[place[r]] = parent[r] == kNoNode ? kNoNode : place[parent[r]];
    }
    size_ = subtree_sizes(parent_);
}

void Redissection::repair(std::span<const NodeHistory> history, double large_graph_nodes, Seed seed) {
    Random random(seed);
    const std::vector<NodeId> roots = stale_cells(graph_, order_, parent_, history, large_graph_nodes, random);
    redissect(roots, false, random.next(), 0);
}

void Redissection::improve(double effort, std::uint64_t generation, Seed seed) {
    std::vector<NodeId> max_sizes{graph_.node_count()};
    while (max_sizes.back() / 2 >= warm::kLeastImprovedNodes) max_sizes.push_back(max_sizes.back() / 2);
    const double budget = effort * dissection_work(graph_.node_count());
    double left = budget;
    Random random(seed);
    const std::uint64_t first = (std::max<std::uint64_t>(generation, 1) - 1) / warm::kNightsPerSize;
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

void Redissection::redissect(std::span<const NodeId> roots, bool vary, Seed seed, double share) {
    if (roots.empty()) return;
    // Measuring the whole order takes a third of a quiet night, so it waits until it is needed.
    if (!model_) model_ = cost_model_of(graph_, order_, parent_, parameters_.weights);
    Subcells subcells(graph_);
    for (const NodeId root : roots) {
        const NodeId size = size_[root];
        subcells.add(std::span(order_).subspan(root + 1 - size, size));
    }
    run_tasks(roots.size(), [&](std::size_t i) {
        const Cell cell = subcells.extract(i);
        Random random(derive_seed(seed, i));
        OrderParameters parameters = parameters_;
        if (vary) parameters.dissection = varied(parameters.dissection, random);
        const CostModel model = model_->below(nodes_above(roots[i]));
        const Order fresh = order_cell(cell, parameters, model, dissector_, random.next(),
                                       share * cell.node_count() / subcells.offset(roots.size()));
        Order present(cell.node_count());
        std::iota(present.begin(), present.end(), 0);
        const CostSums before = cost_sums(cell, present, model.depth_step());
        const std::vector<NodeId> parent = elimination_tree(cell, fresh);
        const CostSums after = cost_sums(cell, fresh, parent, model.depth_step());
        if (model.of(after) >= model.of(before) || after.search_arcs > before.search_arcs) return;
        const std::vector<NodeId> size = subtree_sizes(parent);
        const NodeId first_rank = roots[i] + 1 - cell.node_count();
        for (NodeId r = 0; r < cell.node_count(); ++r) {
            const NodeId v = order_[first_rank + r] = subcells.members(i)[fresh[r]];
            size_[first_rank + r] = size[r];
            if (parent[r] != kNoNode) parent_[first_rank + r] = first_rank + parent[r];
            redissected_[v] = 1;
        }
    });
}

NodeId Redissection::nodes_above(NodeId rank) const {
    NodeId count = 0;
    for (; parent_[rank] != kNoNode; rank = parent_[rank]) ++count;
    return count;
}

/// The largest subtrees that are within the size, and worth dissecting.
std::vector<NodeId> Redissection::subtrees_up_to(NodeId max_size) const {
    std::vector<NodeId> roots;
    for (NodeId r = graph_.node_count(); r-- > 0;) {
        const NodeId size = size_[r];
        if (size > max_size) continue;
        if (size >= warm::kLeastCellNodes) roots.push_back(r);
        r -= size - 1;
    }
    return roots;
}

}  // namespace roadcut
