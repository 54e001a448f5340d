#include "osm_import/graph/split_junctions.h"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

namespace roadcut::osm {
namespace {

/// The exits of a junction that an approach may not take, ascending.
using BannedExits = std::vector<ArcId>;

/// An arc out of a split junction or one of its copies.
struct SplitArc {
    NodeId tail = 0;
    /// kLinkArc for a link, which alone has its head here.
    ArcId plain_arc = kLinkArc;
    NodeId head = 0;
    bool is_last_resort = false;

    auto operator<=>(const SplitArc&) const = default;
};

/// What splitting adds to a plain network, or changes in it.
struct Splits {
    std::vector<NodeId> plain_node;
    std::vector<NodeId> arrival_node;
    /// For each plain arc.
    std::vector<NodeId> new_head;
    std::vector<bool> is_split;
    std::vector<SplitArc> arcs;
};

/// Gives one junction a node for each set of exits that some approach may take.
class JunctionSplitter {
  public:
    JunctionSplitter(const RoadNetwork& network, NodeId junction, Splits& splits)
        : junction_(junction),
          first_(network.first_out[junction]),
          end_(network.first_out[junction + 1]),
          splits_(splits) {}

    /// Returns whether the junction is past the limit of simple ones.
    bool split(const std::map<ArcId, BannedExits>& approaches, const LegalTurns& turns,
               const std::vector<bool>& is_useless_copy, const std::vector<ArcId>& last_resorts) {
        // A trip that starts here has no history, and so no use for most copies of arcs. It also keeps one that all
        // approaches have lost to banned U-turns, so that the plain network can be made again.
        std::vector<std::size_t> bans_of_exit(end_ - first_);
        for (const auto& [arc, banned] : approaches) {
            for (const ArcId exit : banned) ++bans_of_exit[exit - first_];
        }
        BannedExits at_start;
        for (ArcId exit = first_; exit < end_; ++exit) {
            if (is_useless_copy[exit] && bans_of_exit[exit - first_] < approaches.size()) at_start.push_back(exit);
        }
        nodes_.emplace(at_start, junction_);
        BannedExits anywhere = at_start;
        for (const auto& [arc, banned] : approaches) {
            splits_.new_head[arc] = node_for(banned);
            anywhere.insert(anywhere.end(), banned.begin(), banned.end());
            if (!std::ranges::binary_search(last_resorts, arc)) continue;
            // Other approaches may share the node, so this one gets a node of its own to choose from.
            const std::span<const ArcId> forbidden = turns.forbidden_after(arc);
            const NodeId choice = splits_.new_head[arc] = new_node();
            splits_.arcs.push_back({choice, kLinkArc, node_for(banned)});
            splits_.arcs.push_back({choice, kLinkArc, node_for({forbidden.begin(), forbidden.end()}), true});
        }
        // Every node may go on to one that allows only what all do, so trips end there. Mostly it is there already.
        sort_distinct(anywhere);
        const NodeId arrival = splits_.arrival_node[junction_] = node_for(anywhere);
        splits_.is_split[junction_] = true;

        const bool is_large = std::max<std::size_t>(end_ - first_, nodes_.size()) > kLargestSimpleJunction;
        for (const auto& [banned, node] : nodes_) {
            if (!is_large) {
                add_exits(node, banned);
                continue;
            }
            add_exits_through_tree(node, banned, first_, end_);
            if (node != arrival) splits_.arcs.push_back({node, kLinkArc, arrival});
        }
        return is_large;
    }

  private:
    struct FewestBansFirst {
        bool operator()(const BannedExits& a, const BannedExits& b) const {
            return a.size() != b.size() ? a.size() < b.size() : a < b;
        }
    };

    NodeId new_node() {
        splits_.plain_node.push_back(junction_);
        return static_cast<NodeId>(splits_.plain_node.size() - 1);
    }

    NodeId node_for(const BannedExits& banned) {
        const auto known = nodes_.find(banned);
        return known != nodes_.end() ? known->second : nodes_[banned] = new_node();
    }

    /// A node reaches most of its exits by a link to one that allows less. So few exits are there twice, and a cut
    /// through the road beyond them stays as small as in the plain network.
    void add_exits(NodeId node, const BannedExits& banned) {
        std::vector<bool> is_settled(end_ - first_);
        for (const ArcId exit : banned) is_settled[exit - first_] = true;
        bool is_linked = false;
        for (const auto& [stricter, other] : nodes_) {
            if (other == node || !std::ranges::includes(stricter, banned)) continue;
            std::vector<ArcId> gained;
            for (ArcId exit = first_; exit < end_; ++exit) {
                if (!is_settled[exit - first_] && !std::ranges::binary_search(stricter, exit)) gained.push_back(exit);
            }
            // The first link also leads on to the arrival node.
            if (std::exchange(is_linked, true) && gained.empty()) continue;
            splits_.arcs.push_back({node, kLinkArc, other});
            for (const ArcId exit : gained) is_settled[exit - first_] = true;
        }
        for (ArcId exit = first_; exit < end_; ++exit) {
            if (!is_settled[exit - first_]) splits_.arcs.push_back({node, exit});
        }
    }

    /// A binary tree has a node for each half of the exits, each quarter and so on. A ban then costs a link for each
    /// level, and not an arc for each exit.
    void add_exits_through_tree(NodeId node, std::span<const ArcId> banned, ArcId first, ArcId end) {
        if (end - first == 1) {
            if (banned.empty()) splits_.arcs.push_back({node, first});
            return;
        }
        if (banned.size() == end - first) return;
        if (banned.empty()) {
            const auto [branch, is_new] = branches_.try_emplace({first, end});
            if (is_new) branch->second = new_node();
            splits_.arcs.push_back({std::exchange(node, branch->second), kLinkArc, branch->second});
            if (!is_new) return;
        }
        const ArcId middle = std::midpoint(first, end);
        const auto half = std::ranges::lower_bound(banned, middle);
        add_exits_through_tree(node, {banned.begin(), half}, first, middle);
        add_exits_through_tree(node, {half, banned.end()}, middle, end);
    }

    NodeId junction_;
    /// Its exits are the arcs from the first up to, not including, the end.
    ArcId first_;
    ArcId end_;
    Splits& splits_;
    std::map<BannedExits, NodeId, FewestBansFirst> nodes_;
    std::map<std::pair<ArcId, ArcId>, NodeId> branches_;
};

/// The copies of arcs that a trip has no use for at its start: all but those that lead to a turn back which only
/// their restriction makes a dead end's.
std::vector<bool> copies_of_no_use(const RoadNetwork& network, const LegalTurns& turns, std::vector<bool> is_useless) {
    std::vector<ArcId> copies;
    for (ArcId arc = 0; arc < network.arc_count(); ++arc) {
        if (is_useless[arc]) copies.push_back(arc);
    }
    // Pairs of a copy and a copy that leads into it.
    std::vector<Turn> approaches;
    std::vector<ArcId> of_use;
    for (const ArcId copy : copies) {
        const NodeId tail = network.tail_of(copy);
        turns.for_each_after(tail, copy, [&](ArcId next, bool is_u_turn) {
            if (is_useless[next]) approaches.emplace_back(next, copy);
            if (!is_u_turn && turns.turns_back(tail, copy, next)) of_use.push_back(copy);
        });
    }
    std::ranges::sort(approaches);
    while (!of_use.empty()) {
        const ArcId copy = of_use.back();
        of_use.pop_back();
        if (!is_useless[copy]) continue;
        is_useless[copy] = false;
        for (const Turn& approach : run_with_key(approaches, copy, &Turn::first)) of_use.push_back(approach.second);
    }
    return is_useless;
}

Splits plan_splits(const RoadNetwork& network, const std::vector<bool>& is_arc_copy, const DodgingUTurns& u_turns,
                   SplitAccount& account) {
    std::vector<std::tuple<NodeId, ArcId, ArcId>> bans;
    for (std::size_t i = 0; i < network.forbidden_turn_from_arc.size(); ++i) {
        const ArcId from = network.forbidden_turn_from_arc[i];
        bans.emplace_back(network.head[from], from, network.forbidden_turn_to_arc[i]);
    }
    for (const auto& [from, to] : u_turns.banned) bans.emplace_back(network.head[from], from, to);
    sort_distinct(bans);

    const LegalTurns turns(network);
    const std::vector<bool> is_useless = copies_of_no_use(network, turns, is_arc_copy);
    Splits splits;
    splits.plain_node.resize(network.node_count());
    std::iota(splits.plain_node.begin(), splits.plain_node.end(), 0);
    splits.arrival_node = splits.plain_node;
    splits.new_head = network.head;
    splits.is_split.resize(network.node_count());
    for (auto ban = bans.begin(); ban != bans.end();) {
        const NodeId junction = std::get<0>(*ban);
        std::map<ArcId, BannedExits> approaches;
        for (; ban != bans.end() && std::get<0>(*ban) == junction; ++ban)
            approaches[std::get<1>(*ban)].push_back(std::get<2>(*ban));
        ++account.junctions;
        if (JunctionSplitter(network, junction, splits).split(approaches, turns, is_useless, u_turns.last_resorts))
            ++account.large_junctions;
    }
    std::ranges::sort(splits.arcs);
    if (network.head.size() + splits.arcs.size() + splits.plain_node.size() >= std::numeric_limits<ArcId>::max())
        throw ImportError("the split graph has more than 2^32 nodes and arcs; import a smaller extract");
    return splits;
}

}  // namespace

RoadNetwork split_junctions(RoadNetwork network, const std::vector<bool>& is_arc_copy, const DodgingUTurns& u_turns,
                            SplitAccount& account) {
    Splits splits = plan_splits(network, is_arc_copy, u_turns, account);

    std::vector<ArcId> first_out{0};
    std::vector<NodeId> head;
    std::vector<ArcId> plain_arc;
    first_out.reserve(splits.plain_node.size() + 1);
    head.reserve(network.head.size() + splits.arcs.size());
    plain_arc.reserve(head.capacity());
    // The heads and plain arcs of one node's arcs.
    std::vector<std::pair<NodeId, ArcId>> exits;
    auto next = splits.arcs.begin();
    for (NodeId node = 0; node < splits.plain_node.size(); ++node) {
        if (node < network.node_count() && !splits.is_split[node]) {
            for (ArcId arc = network.first_out[node]; arc < network.first_out[node + 1]; ++arc)
                exits.emplace_back(splits.new_head[arc], arc);
        }
        for (; next != splits.arcs.end() && next->tail == node; ++next)
            exits.emplace_back(next->plain_arc == kLinkArc ? next->head : splits.new_head[next->plain_arc],
                               next->plain_arc);
        std::ranges::sort(exits);
        for (const auto& [to, plain] : exits) {
            head.push_back(to);
            plain_arc.push_back(plain);
        }
        exits.clear();
        first_out.push_back(static_cast<ArcId>(head.size()));
    }
    account.added_nodes = splits.plain_node.size() - network.node_count();
    account.added_arcs = head.size() - network.head.size();

    network.first_out = std::move(first_out);
    network.head = std::move(head);
    network.take_attributes_from(splits.plain_node, plain_arc);
    for (const SplitArc& link : splits.arcs) {
        if (!link.is_last_resort) continue;
        ArcId arc = network.first_out[link.tail];
        while (network.head[arc] != link.head) ++arc;
        network.route_weight[arc] = kLastResortWeight;
    }
    network.split = {std::move(splits.arrival_node), std::move(splits.plain_node), std::move(plain_arc),
                     std::exchange(network.forbidden_turn_from_arc, {}),
                     std::exchange(network.forbidden_turn_to_arc, {})};
    return network;
}

}  // namespace roadcut::osm
