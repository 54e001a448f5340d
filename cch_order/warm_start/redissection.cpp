#include "cch_order/warm_start/redissection.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "cch_order/order.h"
#include "cch_order/progress.h"
#include "cch_order/tree/elimination_tree.h"
#include "cch_order/warm_start/constants.h"
#include "cch_order/warm_start/placement.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

/// Sums over a subtree. Those of doubles are over the nodes that both orders have, weighed by their mass.
struct SubtreeSums {
    NodeId nodes = 0;
    NodeId changed = 0;
    NodeId least_previous_depth = kNoNode;
    double mass = 0;
    double depth = 0;
    double previous_depth = 0;

    void add(const SubtreeSums& child) {
        nodes += child.nodes;
        changed += child.changed;
        least_previous_depth = std::min(least_previous_depth, child.least_previous_depth);
        mass += child.mass;
        depth += child.depth;
        previous_depth += child.previous_depth;
    }
};

struct CellLoss {
    NodeId root;
    NodeId nodes;
    double search_nodes;  ///< What a cold order would save, summed over the cell's mass.
};

/// Searches count from the cell's top down, since all above it is not its fault.
double loss_of(const SubtreeSums& cell, NodeId top_depth) {
    const double now = cell.depth - cell.mass * (top_depth - 1);
    const double before = cell.previous_depth - cell.mass * (cell.least_previous_depth - 1);
    if (now - before > warm::kAlarmingRiseShare * before + warm::kAlarmingRiseNodes * cell.mass)
        return std::numeric_limits<double>::infinity();
    return std::max(now - before, 0.0) + now * warm::kColdGainPerChange * cell.changed / cell.nodes;
}

}  // namespace

std::vector<NodeId> stale_cells(const Cell& graph, std::span<const NodeId> order, std::span<const NodeId> parent,
                                std::span<const NodeHistory> history, double large_graph_nodes, Random& random) {
    const std::vector<NodeId> depth = node_depths(parent);
    // In a post-order, a node's children are the last subtrees that were completed.
    std::vector<std::pair<NodeId, SubtreeSums>> completed;
    std::vector<CellLoss> losses;
    const double size_share = std::min(graph.node_count() / large_graph_nodes, 1.0);
    const double least_nodes = std::max<double>(warm::kLeastCellNodes, warm::kLeastCellShare * graph.node_count());
    const auto note_cell = [&](NodeId root, const SubtreeSums& sums) {
        if (sums.changed > 0 && sums.nodes >= least_nodes)
            losses.push_back({root, sums.nodes, loss_of(sums, depth[root])});
    };
    double all_search_nodes = 0;
    for (NodeId r = 0; r < order.size(); ++r) {
        const NodeHistory& own = history[order[r]];
        SubtreeSums sums{1, own.changed ? 1U : 0U};
        if (own.previous_depth > 0) {
            sums.least_previous_depth = own.previous_depth;
            sums.mass = static_cast<double>(graph.mass[order[r]]);
            all_search_nodes += sums.depth = sums.mass * depth[r];
            sums.previous_depth = sums.mass * own.previous_depth;
        }
        std::size_t first_child = completed.size();
        for (; first_child > 0 && parent[completed[first_child - 1].first] == r; --first_child)
            sums.add(completed[first_child - 1].second);
        // A child that continues its parent's separator is no cell of its own.
        for (; completed.size() > first_child; completed.pop_back()) {
            const auto& [child, below] = completed.back();
            if (!is_minor(sums.nodes - below.nodes - 1, below.nodes)) note_cell(child, below);
        }
        parent[r] == kNoNode ? note_cell(r, sums) : void(completed.emplace_back(r, sums));
    }

    const double loss_per_work =
        warm::kLossWorthColdRun * size_share * size_share * all_search_nodes / dissection_work(graph.node_count());
    std::ranges::sort(losses, std::greater(), &CellLoss::root);
    std::vector<NodeId> roots;
    NodeId first_taken = kNoNode;
    for (const CellLoss& cell : losses) {
        if (cell.root >= first_taken ||
            random.fraction() * loss_per_work * dissection_work(cell.nodes) >= cell.search_nodes)
            continue;
        roots.push_back(cell.root);
        first_taken = cell.root + 1 - cell.nodes;
    }
    return roots;
}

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
