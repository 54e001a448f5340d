#include "cch_order/warm_start/mending.h"

#include <map>

#include "cch_order/warm_start/local_flow.h"
#include "separator/support/node_marks.h"

namespace roadcut {
namespace {

/// Separators between smaller sides are left to the repair by dissection.
constexpr NodeId kLeastSideNodes = 500;
/// A separator's ball is its smaller side divided by up to this: mostly narrow and cheap, and wide on some nights.
constexpr double kBallSpread = 30;

class Mender {
  public:
    explicit Mender(Placement& placement)
        : placement_(placement),
          tree_(placement.tree()),
          flow_(placement),
          nodes_left_(std::int64_t{placement.graph().node_count()} + 10'000) {}

    /// Mends the crossings whose fork is this slot or a later one, which includes all above it.
    void mend_down_to(SlotId fork) {
        while (const std::optional<Crossing> crossing = placement_.next_crossing(fork)) mend(*crossing);
    }

    /// A road that is gone can leave a separator node with nothing to do, even one far away. The second side
    /// is the smaller one.
    void tighten(Sides sides, std::span<const NodeId> separator, Random& random) {
        const double ball = tree_.size(sides[1]) / (1 + kBallSpread * random.fraction());
        flow_.recut(sides, separator, static_cast<NodeId>(ball), 0);
    }

    [[nodiscard]] const std::vector<NodeId>& added() const { return added_; }

  private:
    void mend(const Crossing& crossing) {
        auto [u, v] = crossing.end;
        Sides sides{tree_.branch(placement_.slot(u), placement_.slot(v)),
                    tree_.branch(placement_.slot(v), placement_.slot(u))};
        if (tree_.size(sides[1]) < tree_.size(sides[0])) {
            std::swap(sides[0], sides[1]);
            std::swap(u, v);
        }
        if (nodes_left_ > 0 && is_twig(tree_.size(sides[0]), tree_.size(sides[1]))) return float_piece(sides[0], u);
        for (NodeId ball = 16; nodes_left_ > 0 && ball <= tree_.size(sides[0]) / 8; ball *= 4) {
            nodes_left_ -= ball;
            if (flow_.recut(sides, crossing.end, ball, 1)) return;
        }
        // The higher end leaves a larger cell, whose separator is then one node smaller.
        const NodeId higher = tree_.size(placement_.slot(u)) > tree_.size(placement_.slot(v)) ? u : v;
        placement_.move({&higher, 1}, crossing.fork, {});
        added_.push_back(higher);
    }

    /// For the nodes of a subtree that are connected to `start` within it.
    void float_piece(SlotId subtree, NodeId start) {
        seen_.reset(placement_.graph().node_count());
        seen_.insert(start);
        std::vector<NodeId> piece{start};
        for (std::size_t i = 0; i < piece.size(); ++i) {
            for (const NodeId w : placement_.graph().neighbours(piece[i])) {
                if (tree_.contains(subtree, placement_.slot(w)) && seen_.insert(w)) piece.push_back(w);
            }
        }
        nodes_left_ -= static_cast<std::int64_t>(piece.size());
        placement_.move({}, kNoSlot, piece);
    }

    Placement& placement_;
    const PreviousTree& tree_;
    LocalFlow flow_;
    NodeMarks seen_;
    std::vector<NodeId> added_;
    /// Moving nodes sideways makes new crossings. Lifting cannot go on for ever, so it takes over once this is spent.
    std::int64_t nodes_left_;
};

}  // namespace

std::vector<NodeId> mend_separators(Placement& placement, Seed seed) {
    const PreviousTree& tree = placement.tree();
    struct Large {
        std::vector<NodeId> nodes;
        std::vector<SlotId> children;
    };
    std::map<SlotId, Large, std::greater<>> large;
    for (NodeId v = 0; v < placement.graph().node_count(); ++v) {
        if (tree.size(placement.slot(v)) >= kLeastSideNodes) large[placement.slot(v)].nodes.push_back(v);
    }
    for (SlotId slot = 0; slot < tree.root(); ++slot) {
        if (tree.size(slot) >= kLeastSideNodes) large[tree.parent(slot)].children.push_back(slot);
    }

    Mender mender(placement);
    Random random(seed);
    for (auto& [fork, own] : large) {
        if (own.children.size() < 2) continue;
        std::ranges::stable_sort(own.children, std::greater(), [&](SlotId child) { return tree.size(child); });
        mender.mend_down_to(fork);
        std::vector<NodeId> separator;
        for (SlotId slot = fork, top = separator_top(tree, fork); slot <= top; slot = tree.parent(slot)) {
            const std::vector<NodeId>& nodes = large[slot].nodes;
            separator.insert(separator.end(), nodes.begin(), nodes.end());
        }
        mender.tighten({own.children[0], own.children[1]}, separator, random);
    }
    mender.mend_down_to(0);
    return mender.added();
}

}  // namespace roadcut
