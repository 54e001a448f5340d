#include "cch_order/polish/rotation_tree.h"

#include <utility>

#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

RotationTree::RotationTree(const Cell& cell, std::span<const NodeId> order)
    : cell_(cell), slots_(order.size()), first_slot_of_(order.size()) {
    const std::vector<NodeId> parent = elimination_tree(cell, order);
    const std::vector<SlotId> place = postorder_places(parent);
    for (NodeId r = 0; r < order.size(); ++r) {
        slots_[place[r]].node = order[r];
        first_slot_of_[order[r]] = place[r];
        if (parent[r] != kNoNode) attach(place[r], place[parent[r]]);
    }
}

void RotationTree::find_upward_neighbours(SlotId slot, NodeCollector& collector, std::pmr::memory_resource& memory) {
    collector.reset(cell_.id_count(), slots_[slot].node);
    for (const NodeId w : cell_.neighbours(slots_[slot].node)) {
        if (!cell_.is_inner(w) || first_slot_of_[w] > slot) collector.add({&w, 1});
    }
    store_upward_neighbours(slot, collector, memory);
}

void RotationTree::rotate(SlotId lower, NodeCollector& collector, std::pmr::memory_resource& memory) {
    const SlotId upper = slots_[lower].parent;
    std::swap(slots_[upper].node, slots_[lower].node);
    const NodeId sinking = slots_[lower].node;
    // The subtrees that touch the sinking node go with it, and the others hang on the node that rose.
    const NodeId whole_size = slots_[upper].size;
    slots_[lower].size = 1;
    for (SlotId child :
         {std::exchange(slots_[upper].first_child, kNoSlot), std::exchange(slots_[lower].first_child, kNoSlot)}) {
        while (child != kNoSlot) {
            const SlotId next = slots_[child].next_sibling;
            attach(child, child != lower && slots_[child].is_below(sinking) ? lower : upper);
            child = next;
        }
    }
    slots_[upper].size = whole_size;

    collector.reset(cell_.id_count(), sinking);
    for (const NodeId w : cell_.neighbours(sinking)) {
        if (w == slots_[upper].node || slots_[upper].is_below(w)) collector.add({&w, 1});
    }
    store_upward_neighbours(lower, collector, memory);
}

void RotationTree::attach(SlotId child, SlotId parent) {
    slots_[child].parent = parent;
    slots_[child].next_sibling = std::exchange(slots_[parent].first_child, child);
    slots_[parent].size += slots_[child].size;
}

/// The collector has the node's own higher neighbours; those of its children are added.
void RotationTree::store_upward_neighbours(SlotId slot, NodeCollector& collector, std::pmr::memory_resource& memory) {
    Slot& own = slots_[slot];
    for (SlotId child = own.first_child; child != kNoSlot; child = slots_[child].next_sibling) {
        collector.add(slots_[child].upward_neighbours());
    }
    const std::span<const NodeId> found = collector.nodes();
    if (found.size() > own.degree)
        own.upward = static_cast<NodeId*>(memory.allocate(found.size_bytes(), alignof(NodeId)));
    own.degree = static_cast<NodeId>(found.size());
    std::copy(found.begin(), found.end(), own.upward);
}

Order RotationTree::postorder() const {
    Order order(slots_.size());
    std::size_t rank = order.size();
    std::vector<SlotId> stack;
    for (SlotId slot = 0; slot < slots_.size(); ++slot) {
        if (slots_[slot].parent == kNoSlot) stack.push_back(slot);
    }
    while (!stack.empty()) {
        const Slot& slot = slots_[stack.back()];
        stack.pop_back();
        order[--rank] = slot.node;
        // The largest child comes directly below its parent, so that most queries climb through adjacent memory.
        const std::size_t first = stack.size();
        for (SlotId child = slot.first_child; child != kNoSlot; child = slots_[child].next_sibling) {
            stack.push_back(child);
            const std::size_t last = stack.size() - 1;
            if (last > first && slots_[stack[last - 1]].size > slots_[child].size) {
                std::swap(stack[last - 1], stack[last]);
            }
        }
    }
    return order;
}

}  // namespace roadcut
