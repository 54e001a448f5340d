#include "separator/sweep/unit_flow.h"

#include <algorithm>
#include <cassert>

namespace roadcut {

bool UnitFlow::start(const WeightedGraph& graph, const Separation& separation, std::span<const NodeId> line,
                     Cost limit) {
    graph_ = &graph;
    value_ = 0;
    last_stamp_ = 0;
    total_mass_ = separation.sizes.mass[0] + separation.sizes.mass[1];
    for (const NodeId v : separation.separator) total_mass_ += graph.mass[v];
    if (tree_used_.size() < graph.node_count()) tree_used_.resize(graph.node_count());
    for (const Part side : kBlocks) {
        Side& own = sides_[side];
        if (own.nodes.size() <= graph.node_count()) own.nodes.resize(graph.node_count() + 1);
        if (own.reached.size() <= line.size()) own.reached.resize(line.size() + 1);
        for (NodeId v = 0; v < graph.node_count(); ++v) {
            own.nodes[v].mark = separation.part[v] == side ? kOwnTerminal : kOtherTerminal;
        }
        own.terminal_mass = separation.sizes.mass[side];
        for (const NodeId v : line) {
            own.nodes[v] = {0, v, v, v};
            own.terminal_mass -= separation.part[v] == side ? graph.mass[v] : 0;
        }
        own.terminal_count = 0;
        own.frontier.clear();
    }
    for (const NodeId v : line) {
        tree_used_[v] = 0;
        for (const NodeId w : graph.neighbours(v)) {
            if (sides_[0].nodes[w].mark != 0) sides_[separation.part[w]].frontier.push_back(w);
        }
    }
    for (Side& own : sides_) {
        std::sort(own.frontier.begin(), own.frontier.end());
        own.frontier.erase(std::unique(own.frontier.begin(), own.frontier.end()), own.frontier.end());
    }
    return saturate(0, limit);
}

Sizes UnitFlow::sizes(Part side) const {
    Sizes sizes{value_, {}};
    Mass& beyond = sizes.mass[opposite(side)];
    sizes.mass[side] = sides_[side].mass;
    beyond = total_mass_ - sides_[side].mass;
    for (const NodeId v : sides_[side].cut) beyond -= graph_->mass[v];
    return sizes;
}

bool UnitFlow::can_pierce(Part side, NodeId v) const {
    const auto neighbours = graph_->neighbours(v);
    return std::none_of(neighbours.begin(), neighbours.end(),
                        [&](NodeId w) { return sides_[side].nodes[w].mark == kOtherTerminal; });
}

bool UnitFlow::pierce(Part side, NodeId v, Cost limit) {
    Side& own = sides_[side];
    const bool opens = opens_path(side, v);
    assert(std::ranges::count(own.cut, v) == 1 && can_pierce(side, v));
    if (opens && value_ >= limit) return false;
    own.reached[own.reached_count++] = v;
    own.mass += graph_->mass[v];
    for (; own.terminal_count < own.reached_count; ++own.terminal_count) {
        make_terminal(side, own.reached[own.terminal_count]);
    }
    own.terminal_mass = own.mass;
    // The other new terminals have only terminals and the cut as neighbours, and one for each cut node will do.
    for (const NodeId w : own.cut) own.frontier.push_back(w == v ? v : own.nodes[w].back);

    if (opens) {
        // The other side's search already knows the way.
        augment(opposite(side), sides_[opposite(side)].nodes[v].entered_from, v);
        return saturate(opposite(side), limit);
    }
    const std::size_t first_new = own.reached_count;
    for (const NodeId w : graph_->neighbours(v)) {
        if (own.nodes[w].mark < own.stamp) enter(own, w, v, w);
    }
    search_on(side, first_new);
    settle(side, first_new);
    return true;
}

void UnitFlow::make_terminal(Part side, NodeId v) {
    sides_[side].nodes[v].mark = kOwnTerminal;
    sides_[opposite(side)].nodes[v].mark = kOtherTerminal;
}

bool UnitFlow::saturate(Part first, Cost limit) {
    Part side = first;
    for (Cost before = -1; before < value_; side = opposite(side)) {
        if (value_ > limit) return false;
        before = value_;
        search(side);
    }
    search(side);
    for (const Part each : kBlocks) settle(each, sides_[each].terminal_count);
    return true;
}

void UnitFlow::search(Part side) {
    Side& own = sides_[side];
    own.stamp = ++last_stamp_;
    own.reached_count = own.terminal_count;
    own.mass = own.terminal_mass;
    own.cut.clear();
    std::erase_if(own.frontier, [&](NodeId terminal) {
        const std::size_t before = own.reached_count + own.cut.size();
        for (const NodeId w : graph_->neighbours(terminal)) {
            if (own.nodes[w].mark < own.stamp) enter(own, w, terminal, w);
        }
        return own.reached_count + own.cut.size() == before;
    });
    search_on(side, own.terminal_count);
}

/// Breadth-first. Search trees share no node, so each of them can give one path.
void UnitFlow::search_on(Part side, std::size_t next) {
    Side& own = sides_[side];
    const std::uint32_t stamp = own.stamp;
    Node* const nodes = own.nodes.data();
    NodeId* const queue = own.reached.data();
    const ArcId* const first_out = graph_->first_out.data();
    const NodeId* const head = graph_->head.data();
    const NodeId spare = graph_->node_count();
    std::size_t end = own.reached_count;
    const auto enter_path = [&](NodeId v, NodeId from, NodeId tree) {
        own.reached_count = end;
        enter(own, v, from, tree);
        end = own.reached_count;
    };
    for (; next < end; ++next) {
        const NodeId u = queue[next];
        const NodeId tree = nodes[u].tree;
        if (tree_used_[tree] == stamp) continue;
        if (nodes[u].mark < stamp) enter_path(u, u, tree);
        for (ArcId a = first_out[u], last = first_out[u + 1]; a < last; ++a) {
            const NodeId w = head[a];
            const std::uint32_t mark = nodes[w].mark;
            if (mark == kOtherTerminal) [[unlikely]] {
                augment(side, u, w);
                tree_used_[tree] = stamp;
                break;
            }
            if (nodes[w].back != w) [[unlikely]] {
                if (mark < stamp) enter_path(w, u, tree);
                continue;
            }
            // Whether a free node is new cannot be predicted, so one that is not writes to a spare place.
            const bool is_new = mark < stamp;
            nodes[spare ^ ((spare ^ w) & (0U - NodeId{is_new}))] = {stamp, w, u, tree};
            queue[end] = w;
            end += is_new;
        }
    }
    own.reached_count = end;
}

inline void UnitFlow::enter(Side& own, NodeId v, NodeId from, NodeId tree) {
    Node& node = own.nodes[v];
    node.mark = own.stamp;
    node.entered_from = from;
    const NodeId passed = node.back;
    if (passed != v) {
        own.cut.push_back(v);
        if (own.nodes[passed].mark == kOwnTerminal) return;
    }
    own.nodes[passed].tree = tree;
    own.reached[own.reached_count++] = passed;
}

void UnitFlow::augment(Part side, NodeId last, NodeId terminal) {
    std::vector<Node>& own = sides_[side].nodes;
    std::vector<Node>& other = sides_[opposite(side)].nodes;
    NodeId v = terminal;
    assert(own[last].mark != kOtherTerminal && "no edge joins the two terminals");
    for (NodeId u = last;; u = own[v].entered_from) {
        own[v].back = u;
        if (own[u].mark == kOwnTerminal) break;
        std::swap(v, other[u].back);
    }
    ++value_;
}

/// After a search that found no path: adds up the mass, and keeps as the cut what was entered but not passed.
void UnitFlow::settle(Part side, std::size_t first_new) {
    Side& own = sides_[side];
    for (std::size_t i = first_new; i < own.reached_count; ++i) own.mass += graph_->mass[own.reached[i]];
    std::erase_if(own.cut, [&](NodeId v) {
        return own.nodes[v].mark == kOwnTerminal || own.nodes[sides_[opposite(side)].nodes[v].back].mark == own.stamp;
    });
    assert(std::ssize(own.cut) == value_ && "a minimum cut has one node of each path");
}

}  // namespace roadcut
