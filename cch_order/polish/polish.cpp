#include "cch_order/polish/polish.h"

#include <deque>
#include <utility>

#include "cch_order/polish/regrouping.h"
#include "cch_order/polish/sinker.h"
#include "cch_order/tree/elimination_tree.h"
#include "separator/support/pool.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

/// The slots of one task, in rising order, and the memory of their upward neighbours.
struct Batch {
    std::vector<SlotId> slots;
    std::pmr::monotonic_buffer_resource memory;
};

/// Tiers by subtree size, from the leaves up. The batches of a tier lie in disjoint subtrees.
using Tiers = std::deque<std::deque<Batch>>;

Tiers make_tiers(const RotationTree& tree) {
    constexpr std::uint64_t kLowestTierNodes = 4'096;
    constexpr std::uint64_t kTierFactor = 8;
    Tiers tiers;
    std::vector<SlotId> batch_begin;
    for (SlotId slot = 0; slot < tree.cell().node_count(); ++slot) {
        std::size_t tier = 0;
        std::uint64_t max_size = kLowestTierNodes;
        for (; tree[slot].size > max_size; ++tier) max_size *= kTierFactor;
        while (tiers.size() <= tier) {
            tiers.emplace_back().emplace_back();
            batch_begin.push_back(0);
        }
        tiers[tier].back().slots.push_back(slot);
        const bool ends_subtree = tree[slot].parent == kNoSlot || tree[tree[slot].parent].size > max_size;
        if (ends_subtree && slot - batch_begin[tier] >= max_size / 2) {
            tiers[tier].emplace_back();
            batch_begin[tier] = slot;
        }
    }
    return tiers;
}

class Polisher {
  public:
    Polisher(const Cell& cell, std::span<const NodeId> order) : tree_(cell, order), tiers_(make_tiers(tree_)) {
        for_each_batch([&](Batch& batch, Sinker& sinker) {
            for (const SlotId slot : batch.slots) tree_.find_upward_neighbours(slot, sinker.collector(), batch.memory);
        });
    }

    Order run(const PolishParameters& parameters, const CostMeasure& measure) {
        const CostWeights* weights = std::get_if<CostWeights>(&measure);
        const CostModel model = weights != nullptr ? own_model(*weights) : std::get<CostModel>(measure);
        if (parameters.sweeps > 0) sink_nodes(parameters, model);
        if (parameters.sweeps > 0 || weights == nullptr) tree_.weigh_depths(model.depth_step());
        regroup(tree_, parameters.regrouping, model);
        return tree_.postorder();
    }

  private:
    void sink_nodes(const PolishParameters& parameters, const CostModel& model) {
        worth_a_look_.assign(tree_.cell().node_count(), 1);
        for_each_batch([&](Batch& batch, Sinker& sinker) {
            for (std::uint32_t i = 0; i < parameters.sweeps && sweep(model, parameters.slack, batch, sinker); ++i) {
            }
        });
    }

    void for_each_batch(const std::function<void(Batch&, Sinker&)>& work) {
        for (std::deque<Batch>& tier : tiers_) {
            run_tasks_if(true, tier.size(), [&](std::size_t i) { work(tier[i], *sinkers_.borrow()); });
        }
    }

    /// Only before the first change, while the slots are in post-order.
    [[nodiscard]] CostModel own_model(const CostWeights& weights) {
        const double step = CostModel::depth_step_for(tree_.first_height());
        CostSums sums;
        for (SlotId slot = 0; slot < tree_.cell().node_count(); ++slot) sums.add(tree_[slot].mass, tree_[slot].degree);
        sums.depth_weight = tree_.weigh_depths(step);
        return CostModel(sums, weights, step);
    }

    bool sweep(const CostModel& model, double slack, Batch& batch, Sinker& sinker) {
        bool changed = false;
        for (const SlotId slot : batch.slots) {
            if (std::exchange(worth_a_look_[slot], 0) == 0) continue;
            const std::span<const SlotId> descent = sinker.best_descent(tree_, model, slack, slot);
            if (descent.empty()) continue;
            for (const SlotId lower : descent) {
                tree_.rotate(lower, sinker.collector(), batch.memory);
                worth_a_look_[lower] = 1;
            }
            mark_around(slot, batch.slots.back());
            changed = true;
        }
        return changed;
    }

    /// Marks a slot, and those of the next separators above it, whose nodes could sink to it.
    void mark_around(SlotId slot, SlotId last_own_slot) {
        constexpr std::uint64_t kSizeFactor = 3;
        const std::uint64_t max_size = kSizeFactor * tree_[slot].size;
        for (; slot <= last_own_slot && tree_[slot].size <= max_size; slot = tree_[slot].parent)
            worth_a_look_[slot] = 1;
    }

    RotationTree tree_;
    Tiers tiers_;
    std::vector<std::uint8_t> worth_a_look_;  ///< By slot.
    Pool<Sinker> sinkers_;
};

}  // namespace

Order polish_cell(const Cell& cell, std::span<const NodeId> order, const PolishParameters& parameters,
                  const CostMeasure& measure) {
    if (!parameters.has_effect()) return postorder(order, elimination_tree(cell, order));
    return Polisher(cell, order).run(parameters, measure);
}

}  // namespace roadcut
