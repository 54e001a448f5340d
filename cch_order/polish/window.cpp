#include "cch_order/polish/window.h"

#include <bit>

namespace roadcut {
namespace {

/// Work grows with the square of this. No road graph comes near it.
constexpr std::size_t kMaxWindowNodes = 8'000;
/// Opening a smaller piece would only make it vanish.
constexpr NodeId kLeastOpenedNodes = 4;
constexpr WindowId kNotInWindow = kNoNode;

}  // namespace

bool Window::open(const RotationTree& tree, SlotId root, std::size_t max_pieces) {
    if (!choose_pieces(tree, root, max_pieces)) return false;
    number_nodes(tree, root);
    lists_.clear();
    first_in_list_.assign(1, 0);
    for (const SlotId subtree : subtrees_) {
        for (const NodeId w : tree[subtree].upward_neighbours()) lists_.push_back(id_of(w));
        first_in_list_.push_back(lists_.size());
    }
    for (WindowId v = 0; v < slots_.size(); ++v) {
        for (const NodeId w : tree.cell().neighbours(nodes_[v])) {
            if (const WindowId id = id_of(w); id != kNotInWindow && id > v) lists_.push_back(id);
        }
        first_in_list_.push_back(lists_.size());
    }
    return true;
}

bool Window::choose_pieces(const RotationTree& tree, SlotId root, std::size_t max_pieces) {
    slots_.clear();
    small_subtrees_.clear();
    subtrees_.assign(1, root);
    const auto lighter = [&](SlotId a, SlotId b) { return tree[a].mass < tree[b].mass; };
    while (!subtrees_.empty() && subtrees_.size() < max_pieces) {
        const auto heaviest = std::ranges::max_element(subtrees_, lighter);
        const SlotId top = *heaviest;
        if (tree[top].size < kLeastOpenedNodes) break;
        subtrees_.erase(heaviest);
        walk_separator(
            tree, top, [&](SlotId slot) { slots_.push_back(slot); },
            [&](SlotId slot, bool is_large) { (is_large ? subtrees_ : small_subtrees_).push_back(slot); });
        if (slots_.size() + tree[root].degree > kMaxWindowNodes) return false;
    }
    while (subtrees_.size() > max_pieces) {
        const auto lightest = std::ranges::min_element(subtrees_, lighter);
        small_subtrees_.push_back(*lightest);
        subtrees_.erase(lightest);
    }
    piece_count_ = subtrees_.size();
    subtrees_.insert(subtrees_.end(), small_subtrees_.begin(), small_subtrees_.end());
    std::ranges::reverse(slots_);
    return piece_count_ >= 3;
}

void Window::number_nodes(const RotationTree& tree, SlotId root) {
    nodes_.clear();
    for (const SlotId slot : slots_) nodes_.push_back(tree[slot].node);
    for (const NodeId w : tree[root].upward_neighbours()) nodes_.push_back(w);
    id_table_.assign(std::bit_ceil(8 * nodes_.size()), kNotInWindow);
    for (WindowId v = 0; v < nodes_.size(); ++v) id_of(nodes_[v]) = v;
    parent_.clear();
    for (WindowId v = 0; v + 1 < slots_.size(); ++v) parent_.push_back(id_of(tree[tree[slots_[v]].parent].node));
}

WindowId& Window::id_of(NodeId v) {
    constexpr std::uint64_t kScatter = 0x9e3779b97f4a7c15U;
    for (std::size_t place = (v * kScatter) >> 40U;; ++place) {
        WindowId& id = id_table_[place & (id_table_.size() - 1)];
        if (id == kNotInWindow || nodes_[id] == v) return id;
    }
}

}  // namespace roadcut
