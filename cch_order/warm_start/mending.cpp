#include "cch_order/warm_start/mending.h"

#include "cch_order/warm_start/local_flow.h"
#include "separator/support/node_marks.h"

#include "separator/tune.h"
namespace roadcut {
namespace {

/// The nodes of a subtree that are connected to `start` within it.
std::vector<NodeId> piece_around(const Placement& placement, SlotId subtree, NodeId start, NodeMarks& seen) {
    seen.reset(placement.graph().node_count());
    seen.insert(start);
    std::vector<NodeId> piece{start};
    for (std::size_t i = 0; i < piece.size(); ++i) {
        for (const NodeId w : placement.graph().neighbours(piece[i])) {
            if (placement.tree().contains(subtree, placement.slot(w)) && seen.insert(w)) piece.push_back(w);
        }
    }
    return piece;
}

}  // namespace

void mend_separators(Placement& placement) {
    const PreviousTree& tree = placement.tree();
    LocalFlow flow(placement);
    NodeMarks seen;
    // Moving nodes sideways makes new crossings further down. Lifting never does, so it is the last resort.
    std::int64_t nodes_left = std::int64_t(TUNE(mwork, 1) * placement.graph().node_count()) + 10'000;
    while (const std::optional<Crossing> crossing = placement.next_crossing()) {
        auto [u, v] = crossing->end;
        SlotId small = tree.branch(placement.slot(u), placement.slot(v));
        SlotId large = tree.branch(placement.slot(v), placement.slot(u));
        if (tree.size(large) < tree.size(small)) {
            std::swap(small, large);
            std::swap(u, v);
        }
        if (nodes_left > 0 && is_twig(tree.size(small), tree.size(large))) {
            const std::vector<NodeId> twig = piece_around(placement, small, u, seen);
            nodes_left -= static_cast<std::int64_t>(twig.size());
            placement.move({}, kNoSlot, twig);
            continue;
        }
        bool mended = false;
        for (NodeId ball = 16; !mended && nodes_left > 0 && ball <= tree.size(small) / TUNE(ball, 8); ball *= 4) {
            nodes_left -= ball;
            mended = flow.mend(*crossing, ball);
        }
        if (mended) continue;
        // The higher end leaves a larger cell, whose separator is then one node smaller.
        const NodeId higher = tree.size(placement.slot(u)) > tree.size(placement.slot(v)) ? u : v;
        placement.move({&higher, 1}, crossing->fork, {});
    }
}

}  // namespace roadcut
