#include "cch_order/dissection/contest.h"

#include "cch_order/dissection/cell_problem.h"
#include "cch_order/tree/elimination_tree.h"
#include "separator/support/tasks.h"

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

/// Whether a separator has most nodes of the present one, and is no smaller.
bool is_no_news(const Separation& rival, std::span<const NodeId> present) {
    const auto shared = std::ranges::count_if(present, [&](NodeId v) { return rival.part[v] == kSeparator; });
    return 5 * static_cast<std::size_t>(shared) >= 4 * present.size() && rival.separator.size() >= present.size();
}

class Contests {
  public:
    Contests(const OrderParameters& parameters, const CostModel& model, Dissector& dissector)
        : parameters_(parameters), model_(model), dissector_(dissector) {}

    Order below(const Cell& cell, std::span<const NodeId> order, std::span<const NodeId> separator, Seed seed,
                double share) const {
        const Subcells subcells = Subcells::components(cell, separator);
        std::vector<Order> orders = subcells.restrict(order);
        return dissector_.assemble(
            subcells, separator, share, [&](const Cell& subcell, std::size_t i, double subshare) {
                if (subcell.node_count() <= parameters_.contest.search.tiny_cell_nodes) {
                    dissector_.progress().advance(subshare);
                    return orders[i];
                }
                const Order best = winner(subcell, std::move(orders[i]), derive_seed(seed, 2 * i));
                return below(subcell, best, top_separator(subcell, best), derive_seed(seed, 2 * i + 1), subshare);
            });
    }

  private:
    /// The engine's best separators, and one that is chosen for its balance: in a dense town with sparse outskirts,
    /// the others all peel off a suburb.
    [[nodiscard]] std::vector<Separation> find_rivals(const Cell& cell, std::span<const NodeId> holder,
                                                      Seed seed) const {
        constexpr double kEvenImbalance = 0.5;
        CellProblem problem = cell_problem(cell, parameters_.contest.search);
        Lsflow& lsflow = dissector_.lsflow();
        std::vector<Separation> rivals =
            lsflow.candidates(problem.graph, problem.parameters, parameters_.contest.rivals, derive_seed(seed, 0));
        problem.parameters.balance_bias = 1;
        problem.parameters.imbalance = std::min(problem.parameters.imbalance, kEvenImbalance);
        rivals.push_back(lsflow.separate(problem.graph, problem.parameters, derive_seed(seed, kNoNode)));
        std::erase_if(rivals, [&](const Separation& rival) { return is_no_news(rival, holder); });
        return rivals;
    }

    [[nodiscard]] Order winner(const Cell& cell, Order holder, Seed seed) const {
        const std::vector<Separation> rivals = find_rivals(cell, top_separator(cell, holder), seed);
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
    return Contests(parameters, model, dissector).below(cell, order, {}, seed, share);
}

}  // namespace roadcut
