#include "cch_order/customize/needed_arcs.h"

#include <limits>

namespace roadcut {
namespace {

using Direction = HierarchyArc::Direction;

/// Keeps, for each of some slots and each lane, the best of the arcs that it is offered.
class BestArcs {
  public:
    explicit BestArcs(std::size_t slots) : first_(slots, kNoEntry) {}

    void offer(std::size_t slot, HierarchyArc arc) {
        HierarchyArc* same_path = nullptr;
        for (std::uint32_t entry = first_[slot]; entry != kNoEntry; entry = entries_[entry].next) {
            HierarchyArc& known = entries_[entry].arc;
            if (path_key(known) == path_key(arc)) {
                same_path = &known;
            } else if (path_key(known) < path_key(arc)) {
                arc.lanes &= static_cast<LaneSet>(~known.lanes);
            } else {
                known.lanes &= static_cast<LaneSet>(~arc.lanes);
            }
        }
        if (same_path != nullptr) {
            same_path->lanes |= arc.lanes;
        } else if (arc.lanes != 0) {
            entries_.push_back({arc, std::exchange(first_[slot], static_cast<std::uint32_t>(entries_.size()))});
        }
    }

    void append_to(std::vector<HierarchyArc>& arcs, std::size_t slot) const {
        for (std::uint32_t entry = first_[slot]; entry != kNoEntry; entry = entries_[entry].next) {
            if (entries_[entry].arc.lanes != 0) arcs.push_back(entries_[entry].arc);
        }
    }

  private:
    static constexpr std::uint32_t kNoEntry = std::numeric_limits<std::uint32_t>::max();

    struct Entry {
        HierarchyArc arc;
        std::uint32_t next;
    };

    std::vector<std::uint32_t> first_;
    std::vector<Entry> entries_;
};

/// An arc is needed if a shortest path between its ends passes only lower nodes. That path is an arc of the input, or
/// two needed arcs that meet in a lower node. So this contracts the nodes in turn, as a plain CH would, and the perfect
/// weights take the place of the witness searches. Paths that tie in weight all count, and the duration decides.
class ArcCollector {
  public:
    ArcCollector(const RankedGraph& graph, const BottomCell& cell)
        : graph_(graph), cell_(cell), cch_(cell.cch), best_(2 * std::size_t{cch_.arc_count()} + cch_.node_count()) {}

    void contract(NodeId v, ContractionHierarchy::Block& block) {
        const std::span<const HierarchyArc> input = graph_.arcs[cell_.rank_of(v)];
        for (std::size_t i = 0; i < input.size(); ++i) {
            HierarchyArc arc = input[i];
            arc.upper = cell_.input_ends[v][i];
            offer_if_shortest(v, arc);
        }
        gather(v);
        drop_needless_loops(v);
        for (const std::vector<HierarchyArc>* arcs : {&up_, &down_, &loops_}) {
            for (const HierarchyArc& arc : *arcs) {
                require_within_limit(arc.cost);
                block.arcs.values.emplace_back(arc).upper = node_id(arc.upper);
            }
        }
        block.arcs.end_row();
        block.nodes.push_back(node_id(v));

        for (const HierarchyArc& in : down_) {
            for (const HierarchyArc& out : up_) offer_shortcut(in, node_id(v), out);
        }
    }

    void hand_over(NodeId boundary_node, std::vector<PlacedArc>& across) {
        gather(boundary_node);
        for (const std::vector<HierarchyArc>* arcs : {&up_, &down_, &loops_}) {
            for (const HierarchyArc& arc : *arcs) {
                across.push_back({cell_.rank_of(boundary_node), arc});
                across.back().arc.upper = cell_.rank_of(arc.upper);
            }
        }
    }

  private:
    static std::size_t slot(ArcId arc, Direction direction) {
        return 2 * std::size_t{arc} + (direction == Direction::kDown ? 1 : 0);
    }
    [[nodiscard]] std::size_t loop_slot(NodeId v) const { return 2 * std::size_t{cch_.arc_count()} + v; }
    [[nodiscard]] NodeId node_id(NodeId v) const { return graph_.order.nodes[cell_.rank_of(v)]; }

    void offer_if_shortest(NodeId lower, HierarchyArc arc) {
        const ArcId between = cch_.arc_between(lower, arc.upper);
        arc.lanes = lanes_where_shortest(arc, cell_.metric[between]);
        if (arc.lanes != 0) best_.offer(slot(between, arc.direction), arc);
    }

    void offer_shortcut(const HierarchyArc& in, NodeId middle, const HierarchyArc& out) {
        const LaneSet lanes = in.lanes & out.lanes;
        if (lanes == 0) return;
        const NodeId from = in.upper;
        const NodeId to = out.upper;
        const PathCost cost = in.cost + out.cost;
        if (from < to) offer_if_shortest(from, {to, cost, middle, true, Direction::kUp, lanes});
        if (from > to) offer_if_shortest(to, {from, cost, middle, true, Direction::kDown, lanes});
        if (from == to) best_.offer(loop_slot(to), {to, cost, middle, true, Direction::kLoop, lanes});
    }

    void gather(NodeId v) {
        up_.clear();
        down_.clear();
        loops_.clear();
        for (ArcId arc = cch_.first_arc(v); arc < cch_.first_arc(v + 1); ++arc) {
            best_.append_to(up_, slot(arc, Direction::kUp));
            best_.append_to(down_, slot(arc, Direction::kDown));
        }
        best_.append_to(loops_, loop_slot(v));
    }

    /// A search finds a round trip through a higher node by itself.
    void drop_needless_loops(NodeId v) {
        if (loops_.empty()) return;
        LaneWeights through_higher;
        for (ArcId arc = cch_.first_arc(v); arc < cch_.first_arc(v + 1); ++arc)
            through_higher.shorten(cell_.metric[arc].up + cell_.metric[arc].down);
        for (HierarchyArc& loop : loops_) {
            const auto is_no_shorter = [&](std::uint32_t weight) { return weight >= loop.cost.weight; };
            loop.lanes &= static_cast<LaneSet>(through_higher.where(is_no_shorter));
        }
        std::erase_if(loops_, [](const HierarchyArc& loop) { return loop.lanes == 0; });
    }

    const RankedGraph& graph_;
    const BottomCell& cell_;
    const CchGraph& cch_;
    BestArcs best_;
    /// The arcs of the node at hand.
    std::vector<HierarchyArc> up_, down_, loops_;
};

}  // namespace

void collect_needed_arcs(const RankedGraph& graph, const BottomCell& cell, ContractionHierarchy::Block& block,
                         std::vector<PlacedArc>& across) {
    ArcCollector collector(graph, cell);
    for (NodeId v = 0; v < cell.inner_count(); ++v) collector.contract(v, block);
    for (NodeId v = cell.inner_count(); v < cell.cch.node_count(); ++v) collector.hand_over(v, across);
}

}  // namespace roadcut
