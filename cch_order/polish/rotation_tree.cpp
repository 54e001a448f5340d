#include "cch_order/polish/rotation_tree.h"

#include <cassert>
#include <utility>

#include "cch_order/tree/cost.h"
#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

RotationTree::RotationTree(const Cell& cell, std::span<const NodeId> order, std::span<const NodeId> parent)
    : cell_(cell), slots_(order.size()), first_slot_of_(order.size()) {
    for (const NodeId depth : node_depths(parent)) first_height_ = std::max(first_height_, depth);
    const std::vector<SlotId> place = postorder_places(parent);
    for (NodeId r = 0; r < order.size(); ++r) {
        slots_[place[r]].node = order[r];
        first_slot_of_[order[r]] = place[r];
        slots_[place[r]].mass += mass_of(order[r]);
        parent[r] == kNoNode ? roots_.push_back(place[r]) : attach(place[r], place[parent[r]]);
    }
}

void RotationTree::find_upward_neighbours(SlotId slot, NodeCollector& collector, UpwardMemory& memory) {
    collector.reset(cell_.id_count(), slots_[slot].node);
    for (const NodeId w : cell_.neighbours(slots_[slot].node)) {
        if (!cell_.is_inner(w) || first_slot_of_[w] > slot) collector.add({&w, 1});
    }
    store_upward_neighbours(slot, collector, memory);
}

void RotationTree::rotate(SlotId lower, NodeCollector& collector, UpwardMemory& memory) {
    const SlotId upper = slots_[lower].parent;
    assert(upper != kNoSlot && slots_[lower].is_below(slots_[upper].node));
    std::swap(slots_[upper].node, slots_[lower].node);
    const NodeId sinking = slots_[lower].node;
    // The subtrees that touch the sinking node go with it, and the others hang on the node that rose.
    const NodeId whole_size = slots_[upper].size;
    const double whole_mass = slots_[upper].mass;
    slots_[lower].size = 1;
    slots_[lower].mass = mass_of(sinking);
    for (SlotId child :
         {std::exchange(slots_[upper].first_child, kNoSlot), std::exchange(slots_[lower].first_child, kNoSlot)}) {
        while (child != kNoSlot) {
            const SlotId next = slots_[child].next_sibling;
            attach(child, child != lower && slots_[child].is_below(sinking) ? lower : upper);
            child = next;
        }
    }
    slots_[upper].size = whole_size;
    slots_[upper].mass = whole_mass;

    collector.reset(cell_.id_count(), sinking);
    for (const NodeId w : cell_.neighbours(sinking)) {
        if (w == slots_[upper].node || slots_[upper].is_below(w)) collector.add({&w, 1});
    }
    store_upward_neighbours(lower, collector, memory);
    assert(slots_[lower].is_below(slots_[upper].node) && "the node that rose is the parent");
    assert(slots_[lower].degree <= slots_[upper].degree + 1 && "a child's other upward neighbours are its parent's");
}

void RotationTree::attach(SlotId child, SlotId parent) {
    slots_[child].parent = parent;
    slots_[child].next_sibling = std::exchange(slots_[parent].first_child, child);
    slots_[parent].size += slots_[child].size;
    slots_[parent].mass += slots_[child].mass;
}

void RotationTree::refill(SlotId slot, NodeId node, std::span<const NodeId> upward, double depth_weight,
                          UpwardMemory& memory) {
    Slot& own = slots_[slot];
    own.node = node;
    own.first_child = kNoSlot;
    own.size = 1;
    own.mass = mass_of(node);
    own.depth_weight = depth_weight;
    own.set_upward_neighbours(upward, memory);
}

SlotId RotationTree::heaviest_child(SlotId slot) const {
    SlotId heaviest = slots_[slot].first_child;
    for (SlotId child = heaviest; child != kNoSlot; child = slots_[child].next_sibling) {
        if (slots_[child].mass > slots_[heaviest].mass) heaviest = child;
    }
    return heaviest;
}

void RotationTree::weigh_depths(double step) {
    std::vector<SlotId> top_down = roots_;
    top_down.reserve(slots_.size());
    for (std::size_t i = 0; i < top_down.size(); ++i) {
        slots_[top_down[i]].depth_weight = 0;
        for (SlotId child = slots_[top_down[i]].first_child; child != kNoSlot; child = slots_[child].next_sibling)
            top_down.push_back(child);
    }
    depth_factors_.assign(1, 1);
    while (depth_factors_.size() <= 2 * std::size_t{first_height_})
        depth_factors_.push_back(std::min(depth_factors_.back() * step, kMaxDepthWeight));
    for (std::size_t i = top_down.size(); i-- > 0;) {
        Slot& slot = slots_[top_down[i]];
        slot.depth_weight = std::min((slot.depth_weight + 1) * step, kMaxDepthWeight);
        if (slot.parent != kNoSlot) slots_[slot.parent].depth_weight += slot.depth_weight;
    }
}

/// The collector has the node's own higher neighbours; those of its children are added.
void RotationTree::store_upward_neighbours(SlotId slot, NodeCollector& collector, UpwardMemory& memory) {
    Slot& own = slots_[slot];
    for (SlotId child = own.first_child; child != kNoSlot; child = slots_[child].next_sibling) {
        collector.add(slots_[child].upward_neighbours());
    }
    own.set_upward_neighbours(collector.nodes(), memory);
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
            if (last > first && slots_[stack[last - 1]].mass > slots_[child].mass) {
                std::swap(stack[last - 1], stack[last]);
            }
        }
    }
    return order;
}

}  // namespace roadcut
