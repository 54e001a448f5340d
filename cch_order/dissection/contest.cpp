#include "cch_order/dissection/contest.h"

#include "cch_order/dissection/cell_problem.h"
#include "cch_order/tree/elimination_tree.h"
#include "separator/support/tasks.h"

#include "separator/tune.h"
namespace roadcut {
namespace {

/// The highest nodes of the order of a connected cell, down to where its tree really branches.
std::vector<NodeId> top_separator(const Cell& cell, std::span<const NodeId> order) {
    constexpr double kWholeShare = 0.9;
    const std::vector<NodeId> parent = elimination_tree(cell, order);
    const std::vector<NodeId> size = subtree_sizes(parent);
    std::vector<NodeId> separator;
    NodeId lowest = kNoNode;
    for (auto r = static_cast<NodeId>(order.size()); r-- > 0;) {
        if (parent[r] != lowest) continue;
        if (size[r] <= kWholeShare * cell.node_count() && size[r] + 1 != size[lowest]) continue;
        lowest = r;
        separator.push_back(order[r]);
    }
    std::reverse(separator.begin(), separator.end());
    return separator;
}

class Contests {
  public:
    Contests(const OrderParameters& parameters, const CostModel& model, Dissector& dissector, NodeId least)
        : least_nodes_(least), parameters_(parameters), model_(model), dissector_(dissector) {}

    Order below(const Cell& cell, std::span<const NodeId> order, std::span<const NodeId> separator, Seed seed,
                double share) const {
        const Subcells subcells = Subcells::components(cell, separator);
        std::vector<Order> orders = subcells.restrict(order);
        return dissector_.assemble(
            subcells, separator, share, [&](const Cell& subcell, std::size_t i, double subshare) {
                if (subcell.node_count() <= least_nodes_) {
                    dissector_.progress().advance(subshare);
                    return orders[i];
                }
                const Order best = winner(subcell, std::move(orders[i]), derive_seed(seed, 2 * i));
                return below(subcell, best, top_separator(subcell, best), derive_seed(seed, 2 * i + 1), subshare);
            });
    }

  private:
    NodeId least_nodes_;
    Order winner(const Cell& cell, Order holder, Seed seed) const {
        CellProblem problem = cell_problem(cell, parameters_.contest.search);
        const auto even_count = std::size_t(TUNE(even, 0));
        std::vector<Separation> rivals =
            dissector_.lsflow().candidates(problem.graph, problem.parameters, parameters_.contest.rivals - even_count, seed);
        if (even_count > 0) {
            problem.parameters.balance_bias = TUNE(ebias, 1);
            problem.parameters.imbalance = TUNE(eimb, 0.5);
            for (auto& s : dissector_.lsflow().candidates(problem.graph, problem.parameters, even_count, seed + 1)) rivals.push_back(s);
        }
        if (TUNE(dedupe, 0) > 0) {
            const auto top = top_separator(cell, holder);
            std::erase_if(rivals, [&](const Separation& s) { std::size_t same = 0; for (NodeId v : top) same += s.part[v] == kSeparator; return same >= 0.8 * top.size() && top.size() <= s.separator.size(); });
        }
        std::vector<Order> orders(rivals.size() + 1);
        std::vector<double> costs(orders.size());
        orders.front() = std::move(holder);
        run_tasks(orders.size(), [&](std::size_t i) {
            if (i > 0) {
                orders[i] = dissector_.dissect_below(cell, rivals[i - 1].separator, parameters_.dissection,
                                                     derive_seed(seed, i), 0);
            }
            costs[i] = model_.of(cost_sums(cell, orders[i]));
        });
        return std::move(
            orders[static_cast<std::size_t>(std::min_element(costs.begin(), costs.end()) - costs.begin())]);
    }

    const OrderParameters& parameters_;
    const CostModel& model_;
    Dissector& dissector_;
};

}  // namespace

Order run_contests(const Cell& cell, std::span<const NodeId> order, const OrderParameters& parameters,
                   const CostModel& model, Dissector& dissector, Seed seed, double share) {
    return Contests(parameters, model, dissector, std::max(parameters.contest.search.tiny_cell_nodes, NodeId(TUNE(cshare, 0) * cell.node_count()))).below(cell, order, {}, seed, share);
}

}  // namespace roadcut
