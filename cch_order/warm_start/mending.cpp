#include "cch_order/warm_start/mending.h"

#include <algorithm>
#include <functional>
#include <map>

#include "cch_order/warm_start/local_flow.h"
#include "separator/support/node_marks.h"

namespace roadcut {
namespace {

class Mender {
  public:
    explicit Mender(Placement& placement)
        : placement_(placement),
          tree_(placement.tree()),
          flow_(placement),
          nodes_left_(std::int64_t{placement.graph().node_count()} + warm::kSpareFlowNodes) {}

    /// Mends the crossings whose bottom is this position or a later one, which includes all above it.
    void mend_down_to(TreePosition bottom) {
        while (const std::optional<Crossing> crossing = placement_.next_crossing(bottom)) mend(*crossing);
    }

    /// Looks for a smaller cut near a whole separator, which a road that is gone may have opened. The second side
    /// is the smaller one.
    void tighten(Sides sides, std::span<const NodeId> separator, Random& random) {
        const double ball = tree_.size(sides[1]) / (1 + warm::kBallSpread * random.fraction());
        flow_.recut(sides, separator, static_cast<NodeId>(ball), 0);
    }

  private:
    void mend(const Crossing& crossing) {
        auto [u, v] = crossing.end;
        Sides sides{tree_.side_of(placement_.position(u), placement_.position(v)),
                    tree_.side_of(placement_.position(v), placement_.position(u))};
        if (tree_.size(sides[1]) < tree_.size(sides[0])) {
            std::swap(sides[0], sides[1]);
            std::swap(u, v);
        }
        if (nodes_left_ > 0 && is_minor(tree_.size(sides[0]), tree_.size(sides[1])))
            return lower_connected(sides[0], u);
        for (NodeId ball = warm::kFirstBallNodes; nodes_left_ > 0 && ball <= tree_.size(sides[0]) / warm::kSideToBall;
             ball *= warm::kBallGrowth) {
            const bool mended = flow_.recut(sides, crossing.end, ball, 1);
            nodes_left_ -= std::max<std::int64_t>(ball, flow_.last_work());
            if (mended) return;
        }
        // One end has to join the separator. The higher one is better: it leaves a separator that more searches pass.
        const NodeId higher = tree_.size(placement_.position(u)) > tree_.size(placement_.position(v)) ? u : v;
        placement_.move({&higher, 1}, crossing.bottom, {});
    }

    /// A minor subtree simply moves to the other side: lowers its nodes that are connected to `start` within it.
    void lower_connected(TreePosition subtree, NodeId start) {
        seen_.reset(placement_.graph().node_count());
        seen_.insert(start);
        std::vector<NodeId> group{start};
        for (std::size_t i = 0; i < group.size(); ++i) {
            for (const NodeId w : placement_.graph().neighbours(group[i])) {
                if (tree_.contains(subtree, placement_.position(w)) && seen_.insert(w)) group.push_back(w);
            }
        }
        nodes_left_ -= static_cast<std::int64_t>(group.size());
        placement_.move({}, kNoPosition, group);
    }

    Placement& placement_;
    const PreviousTree& tree_;
    LocalFlow flow_;
    NodeMarks seen_;
    /// The budget of flows and lowering. Both can make new crossings, and so might never end, unlike raising a node.
    std::int64_t nodes_left_;
};

}  // namespace

void mend_separators(Placement& placement, Seed seed) {
    const PreviousTree& tree = placement.tree();
    // The positions with large subtrees, from the top down: the nodes that stand there, and the large children.
    struct Large {
        std::vector<NodeId> nodes;
        std::vector<TreePosition> children;
    };
    std::map<TreePosition, Large, std::greater<>> large;
    for (NodeId v = 0; v < placement.graph().node_count(); ++v) {
        if (tree.size(placement.position(v)) >= warm::kLeastSideNodes) large[placement.position(v)].nodes.push_back(v);
    }
    for (TreePosition position = 0; position < tree.root(); ++position) {
        if (tree.size(position) >= warm::kLeastSideNodes) large[tree.parent(position)].children.push_back(position);
    }

    Mender mender(placement);
    Random random(seed);
    for (auto& [bottom, own] : large) {
        if (own.children.size() < 2) continue;
        std::ranges::stable_sort(own.children, std::greater(), [&](TreePosition child) { return tree.size(child); });
        mender.mend_down_to(bottom);
        std::vector<NodeId> separator;
        for (TreePosition position = bottom, top = tree.separator_top(bottom); position <= top;
             position = tree.parent(position)) {
            const std::vector<NodeId>& nodes = large[position].nodes;
            separator.insert(separator.end(), nodes.begin(), nodes.end());
        }
        mender.tighten({own.children[0], own.children[1]}, separator, random);
    }
    mender.mend_down_to(0);
}

}  // namespace roadcut
