#include "cch_order/reduction/shrinking_graph.h"

#include <bit>
#include <cassert>
#include <numeric>

#include "separator/parameters.h"
#include "separator/support/large_arrays.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

/// Each range keeps a list of messages for each other one.
constexpr NodeId kMaxRanges = 256;
constexpr NodeId kLeastRangeNodes = 16'384;

}  // namespace

ShrinkingGraph::ShrinkingGraph(const Cell& cell)
    : node_count_(cell.node_count()),
      boundary_count_(cell.boundary_count),
      range_bits_(static_cast<unsigned>(std::bit_width(std::max(node_count_ / kMaxRanges, kLeastRangeNodes)))),
      nodes_(std::make_unique_for_overwrite<Node[]>(node_count_)),
      ranges_(range_of(node_count_) + 1) {
    prepare_pages(nodes_.get(), node_count_ * sizeof(Node));
    run_tasks_if(true, ranges_.size(), [&](std::size_t i) {
        Range& range = ranges_[i];
        const ArcId first_arc = cell.first_out[range_begin(i)];
        const ArcId end_arc = cell.first_out[range_begin(i + 1)];
        range.head.reserve((end_arc - first_arc) * std::size_t{5} / 4);
        range.head.assign(cell.head.begin() + first_arc, cell.head.begin() + end_arc);
        for (NodeId v = range_begin(i), end = range_begin(i + 1); v < end; ++v) {
            const bool is_hub = cell.degree(v) > kMaxListedDegree;
            nodes_[v] = {cell.mass[v],
                         cell.first_out[v] - first_arc,
                         is_hub ? kHub : static_cast<std::uint8_t>(cell.degree(v)),
                         0,
                         {0, 0}};
            if (!is_hub) continue;
            for (const NodeId w : cell.neighbours(v)) range.hub_arcs.emplace_back(v, w);
        }
    });
}

void ShrinkingGraph::bypass(NodeId v, const Contraction& contraction) {
    Node& own = nodes_[v];
    Range& range = ranges_[range_of(v)];
    if (own.degree == kHub) {
        for (const NodeId w : contraction.upward) {
            if (w != v && w != kNoNode) range.hub_arcs.emplace_back(v, w);
        }
        return;
    }
    assert(std::ranges::count(neighbours(v), contraction.node) == 1);
    const NodeId last = neighbours(v).back();
    for (NodeId& w : neighbours(v)) w = w == contraction.node ? last : w;
    const std::uint8_t room = own.degree--;
    for (const NodeId w : contraction.upward) {
        if (w == kNoNode) break;
        bool known = w == v;
        for (const NodeId x : neighbours(v)) known |= x == w;
        if (known) continue;
        if (own.degree == room) {
            const auto moved = static_cast<ArcId>(range.head.size());
            range.head.resize(moved + room + 1);
            std::ranges::copy(neighbours(v), range.head.begin() + moved);
            own.first = moved;
        }
        range.head[own.first + own.degree++] = w;
    }
    assert(own.degree < kHub);
}

void ShrinkingGraph::mend_hub_arcs(Range& range) {
    auto& arcs = range.hub_arcs;
    std::erase_if(arcs,
                  [&](const auto& arc) { return is_inner(arc.second) && nodes_[arc.second].degree == kContracted; });
    std::ranges::sort(arcs);
    arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
}

Cell ShrinkingGraph::rest(std::vector<NodeId>& old_id) {
    std::vector<NodeId> first_node(ranges_.size() + 1, 0);
    std::vector<ArcId> first_arc(ranges_.size() + 1, 0);
    run_tasks_if(true, ranges_.size(), [&](std::size_t i) {
        mend_hub_arcs(ranges_[i]);
        NodeId nodes = 0;
        auto arcs = static_cast<ArcId>(ranges_[i].hub_arcs.size());
        for (NodeId v = range_begin(i), end = range_begin(i + 1); v < end; ++v) {
            nodes += nodes_[v].degree != kContracted ? 1U : 0U;
            arcs += nodes_[v].degree < kHub ? nodes_[v].degree : 0U;
        }
        first_node[i + 1] = nodes;
        first_arc[i + 1] = arcs;
    });
    std::partial_sum(first_node.begin(), first_node.end(), first_node.begin());
    std::partial_sum(first_arc.begin(), first_arc.end(), first_arc.begin());

    Cell cell;
    cell.boundary_count = boundary_count_;
    const NodeId count = first_node.back();
    run_each_if(
        count >= kParallelFillNodes, [&] { resize_large(cell.head, first_arc.back()); },
        [&] { resize_large(cell.mass, count); }, [&] { resize_large(cell.first_out, count + 1); },
        [&] { resize_large(old_id, count); });
    run_tasks_if(true, ranges_.size(), [&](std::size_t i) {
        NodeId id = first_node[i];
        ArcId arc = first_arc[i];
        auto hub_arc = ranges_[i].hub_arcs.begin();
        for (NodeId v = range_begin(i), end = range_begin(i + 1); v < end; ++v) {
            if (nodes_[v].degree == kContracted) continue;
            if (nodes_[v].degree != kHub) {
                for (const NodeId w : neighbours(v)) cell.head[arc++] = w;
            }
            for (; hub_arc != ranges_[i].hub_arcs.end() && hub_arc->first == v; ++hub_arc)
                cell.head[arc++] = hub_arc->second;
            old_id[id] = v;
            cell.mass[id] = nodes_[v].mass;
            nodes_[v].first = id;  // The list is no longer needed, and the next step needs the new id.
            cell.first_out[++id] = arc;
        }
    });
    run_tasks_if(true, ranges_.size(), [&](std::size_t i) {
        for (ArcId a = first_arc[i]; a < first_arc[i + 1]; ++a) {
            const NodeId w = cell.head[a];
            cell.head[a] = is_inner(w) ? nodes_[w].first : w - node_count_ + cell.node_count();
        }
    });
    return cell;
}

}  // namespace roadcut
