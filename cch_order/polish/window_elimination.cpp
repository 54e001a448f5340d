#include "cch_order/polish/window_elimination.h"

#include <bit>
#include <cassert>
#include <numeric>

namespace roadcut {

double WindowElimination::run(const RotationTree& tree, const Window& window, std::span<const WindowId> order,
                              const CostModel& model) {
    const auto count = static_cast<WindowId>(order.size());
    rank_.resize(window.nodes().size());
    std::iota(rank_.begin(), rank_.end(), 0);
    for (WindowId r = 0; r < count; ++r) rank_[order[r]] = r;
    node_.resize(rank_.size());
    for (WindowId v = 0; v < rank_.size(); ++v) node_[rank_[v]] = window.nodes()[v];
    words_ = rank_.size() / kWordBits + 1;
    rows_.assign(count * words_, 0);
    mass_.assign(count, 0);
    depth_weight_.assign(count, 0);
    parent_.assign(count, kNoNode);

    subtree_parent_.clear();
    for (std::size_t i = 0; i < window.subtrees().size(); ++i) {
        WindowId lowest = count;
        for (const WindowId v : window.touched_by(i)) lowest = std::min(lowest, rank_[v]);
        for (const WindowId v : window.touched_by(i)) add_to_row(lowest, rank_[v]);
        mass_[lowest] += tree[window.subtrees()[i]].mass;
        depth_weight_[lowest] += tree[window.subtrees()[i]].depth_weight;
        subtree_parent_.push_back(lowest);
    }
    for (WindowId v = 0; v < count; ++v) {
        for (const WindowId w : window.higher_neighbours(v)) {
            add_to_row(std::min(rank_[v], rank_[w]), std::max(rank_[v], rank_[w]));
        }
    }

    double cost = 0;
    for (WindowId r = 0; r < count; ++r) {
        const std::span<Word> own = row(r);
        own[r / kWordBits] &= ~(Word{1} << (r % kWordBits));
        int degree = 0;
        for (const Word word : own) degree += std::popcount(word);
        mass_[r] += tree.mass_of(node_[r]);
        depth_weight_[r] = (depth_weight_[r] + 1) * tree.depth_factor(1);
        cost += model.of_node(mass_[r], degree);
        if (r + 1 == count) break;

        std::size_t i = r / kWordBits;
        while (own[i] == 0) ++i;
        const auto parent = parent_[r] =
            static_cast<WindowId>(i * kWordBits) + static_cast<WindowId>(std::countr_zero(own[i]));
        assert(parent < count && "a subtree of an elimination tree is connected");
        for (; i < words_; ++i) row(parent)[i] |= own[i];
        mass_[parent] += mass_[r];
        depth_weight_[parent] += depth_weight_[r];
    }
    return cost;
}

void WindowElimination::apply(RotationTree& tree, const Window& window, UpwardMemory& memory) {
    const std::span<const SlotId> slots = window.slots();
    for (WindowId r = 0; r < slots.size(); ++r) {
        upward_.clear();
        for (std::size_t i = 0; i < words_; ++i) {
            for (Word rest = row(r)[i]; rest != 0; rest &= rest - 1) {
                upward_.push_back(node_[i * kWordBits + static_cast<std::size_t>(std::countr_zero(rest))]);
            }
        }
        tree.refill(slots[r], node_[r], upward_, depth_weight_[r], memory);
    }
    for (std::size_t i = 0; i < subtree_parent_.size(); ++i)
        tree.attach(window.subtrees()[i], slots[subtree_parent_[i]]);
    for (WindowId r = 0; r + 1 < slots.size(); ++r) tree.attach(slots[r], slots[parent_[r]]);
}

}  // namespace roadcut
