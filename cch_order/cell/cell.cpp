#include "cch_order/cell/cell.h"

#include <algorithm>
#include <utility>

#include "cch_order/tree/elimination_tree.h"
#include "separator/graph/breadth_first.h"
#include "separator/parameters.h"
#include "separator/support/large_arrays.h"
#include "separator/support/tasks.h"

namespace roadcut {

/// Searches ranges of ids side by side, each on its own. The components within a range are its *patches*, and the
/// edges between ranges then join these.
class Subcells::Search {
  public:
    Search(const Cell& cell, std::span<const NodeId> separator)
        : cell_(cell),
          ranges_(cell.node_count(), cell.cluster.empty() ? kNoNode : kNodesPerTask),
          found_(ranges_.size()),
          separator_(separator) {}

    void number_breadth_first(Subcells& result) {
        BreadthFirstSearch nodes;
        search(0, cell_.node_count(), nodes, found_[0]);
        reserve_large(result.members_, nodes.queue().size()).assign(nodes.queue().begin(), nodes.queue().end());
        result.first_member_ = std::move(found_[0].first_in_patch);
        for_each_id(result.members_.size(), [&](NodeId i) { result.place_[result.members_[i]] = i; });
    }

    void number_in_sequence(Subcells& result) {
        // For a start, a node's place is its patch within its range.
        std::vector<NodeId>& place = result.place_;
        ranges_.run([&](std::size_t range, NodeId begin, NodeId end) {
            Found& found = found_[range];
            BreadthFirstSearch nodes;
            search(begin, end, nodes, found);
            for (NodeId patch = 0; patch < found.patch_count(); ++patch) {
                for (NodeId i = found.first_in_patch[patch]; i < found.first_in_patch[patch + 1]; ++i)
                    place[nodes.queue()[i]] = patch;
            }
        });
        const std::vector<NodeId> group = join_patches(place);
        std::vector<NodeId> cursor_of(group.size());
        std::vector<NodeId> cursors = first_places(group, cursor_of, result.first_member_);
        resize_large(result.members_, result.first_member_.back());
        ranges_.run([&](std::size_t range, NodeId begin, NodeId end) {
            // In runs of one patch, which are long, so that threads rarely write cursors that share a cache line.
            for (NodeId v = begin; v < end;) {
                const NodeId patch = place[v];
                if (patch == kNoNode) {
                    ++v;
                    continue;
                }
                NodeId& cursor = cursors[cursor_of[found_[range].first_patch + patch]];
                NodeId next = cursor;
                for (; v < end && place[v] == patch; ++v) result.members_[place[v] = next++] = v;
                cursor = next;
            }
        });
    }

  private:
    struct Found {
        std::vector<NodeId> first_in_patch{0};
        std::vector<std::pair<NodeId, NodeId>> edges_back;  ///< The patches that edges to earlier ranges join.
        NodeId first_patch = 0;                             ///< Among those of all ranges.

        [[nodiscard]] NodeId patch_count() const { return static_cast<NodeId>(first_in_patch.size() - 1); }
    };

    void search(NodeId begin, NodeId end, BreadthFirstSearch& nodes, Found& found) const {
        nodes.reset(begin, end);
        for (const NodeId v : separator_) {
            if (v >= begin && v < end) nodes.close(v);
        }
        for (NodeId start = begin; start < end; ++start) {
            if (!nodes.is_open(start)) continue;
            nodes.enter(start);
            for (std::size_t next = nodes.queue().size() - 1; next < nodes.queue().size();)
                nodes.enter_neighbours(cell_, nodes.queue().subspan(std::exchange(next, nodes.queue().size())));
            found.first_in_patch.push_back(static_cast<NodeId>(nodes.queue().size()));
        }
    }

    void find_edges_back(std::size_t range, NodeId begin, NodeId end, std::span<const NodeId> patch_in_range) {
        auto& edges = found_[range].edges_back;
        const NodeId* const head = cell_.head.data();
        NodeId v = begin;
        for (ArcId a = cell_.first_out[begin], last = cell_.first_out[end]; a < last; ++a) {
            const NodeId w = head[a];
            if (w >= begin) continue;
            while (cell_.first_out[v + 1] <= a) ++v;
            if (patch_in_range[v] == kNoNode || patch_in_range[w] == kNoNode) continue;
            const std::pair edge{found_[range].first_patch + patch_in_range[v],
                                 found_[ranges_.range_of(w)].first_patch + patch_in_range[w]};
            if (edges.empty() || edges.back() != edge) edges.push_back(edge);
        }
    }

    /// The group of each patch. Groups are numbered by their first patches.
    std::vector<NodeId> join_patches(std::span<const NodeId> patch_in_range) {
        NodeId count = 0;
        for (Found& found : found_) found.first_patch = std::exchange(count, count + found.patch_count());
        ranges_.run([&](std::size_t range, NodeId begin, NodeId end) {
            if (range > 0) find_edges_back(range, begin, end, patch_in_range);
        });
        std::vector<NodeId> link(count);
        std::iota(link.begin(), link.end(), 0);
        for (const Found& found : found_) {
            for (const auto& [v, w] : found.edges_back) {
                const NodeId a = find_representative(link, v);
                const NodeId b = find_representative(link, w);
                link[std::max(a, b)] = std::min(a, b);
            }
        }
        NodeId groups = 0;
        for (NodeId patch = 0; patch < count; ++patch)
            link[patch] = link[patch] == patch ? groups++ : link[link[patch]];
        return link;
    }

    /// Where the members of a group from one range begin. Patches of the same range and group share a cursor.
    std::vector<NodeId> first_places(std::span<const NodeId> group, std::span<NodeId> cursor_of,
                                     std::vector<NodeId>& first_member) const {
        std::vector<NodeId> cursors(group.size());
        std::vector<NodeId> last_cursor(group.size(), kNoNode);
        for (const Found& found : found_) {
            for (NodeId i = 0; i < found.patch_count(); ++i) {
                const NodeId patch = found.first_patch + i;
                if (group[patch] + 1 == first_member.size()) first_member.push_back(0);
                NodeId& last = last_cursor[group[patch]];
                if (last == kNoNode || last < found.first_patch) last = patch;
                cursor_of[patch] = last;
                cursors[patch] = first_member[group[patch] + 1];
                first_member[group[patch] + 1] += found.first_in_patch[i + 1] - found.first_in_patch[i];
            }
        }
        std::partial_sum(first_member.begin(), first_member.end(), first_member.begin());
        for (NodeId patch = 0; patch < group.size(); ++patch) cursors[patch] += first_member[group[patch]];
        return cursors;
    }

    const Cell& cell_;
    IdRanges ranges_;
    std::vector<Found> found_;
    std::span<const NodeId> separator_;
};

Subcells::Subcells(const Cell& cell) : cell_(cell), place_(large_vector(cell.id_count(), kNoNode)) {}

Subcells Subcells::components(const Cell& cell, std::span<const NodeId> separator) {
    Subcells result(cell);
    Search search(cell, separator);
    cell.cluster.empty() ? search.number_breadth_first(result) : search.number_in_sequence(result);
    return result;
}

void Subcells::add(std::span<const NodeId> members) {
    members_.insert(members_.end(), members.begin(), members.end());
    for_each_id(members.size(), [&, first = first_member_.back()](NodeId i) { place_[members[i]] = first + i; });
    first_member_.push_back(static_cast<NodeId>(members_.size()));
}

Cell Subcells::extract(std::size_t group) const {
    const std::span<const NodeId> nodes = members(group);
    const auto n = static_cast<NodeId>(nodes.size());
    const IdRanges ranges(n, kNodesPerTask);
    std::array<ArcId, IdRanges::kMostRanges + 1> first_arc{};
    ranges.run([&](std::size_t range, NodeId begin, NodeId end) {
        ArcId arcs = 0;
        for (NodeId v = begin; v < end; ++v) arcs += cell_.degree(nodes[v]);
        first_arc[range + 1] = arcs;
    });
    std::partial_sum(first_arc.begin(), first_arc.end(), first_arc.begin());
    Cell subcell;
    run_each_if(
        n >= kParallelFillNodes, [&] { resize_large(subcell.head, first_arc.back()); },
        [&] { resize_large(subcell.mass, n); },
        [&] {
            resize_large(subcell.first_out, n + 1);
            resize_large(subcell.cluster, cell_.cluster.empty() ? 0 : n);
        });

    std::vector<std::vector<std::pair<NodeId, ArcId>>> leaving_by_range(ranges.size());
    ranges.run([&](std::size_t range, NodeId begin, NodeId end) {
        // With these at hand, no write has to wait for its address.
        const NodeId first = offset(group);
        const NodeId* const old_id = nodes.data();
        const ArcId* const old_first_out = cell_.first_out.data();
        const NodeId* const old_head = cell_.head.data();
        const NodeId* const place = place_.data();
        ArcId* const first_out = subcell.first_out.data();
        NodeId* const head = subcell.head.data();
        ArcId arc = first_arc[range];
        for (NodeId v = begin; v < end;) {
            // The arcs of consecutive nodes are copied in one loop.
            const ArcId shift = old_first_out[old_id[v]] - arc;
            do {
                first_out[v + 1] = old_first_out[old_id[v] + 1] - shift;
            } while (++v < end && old_id[v] == old_id[v - 1] + 1);
            for (const ArcId last = first_out[v]; arc < last; ++arc) {
                const NodeId w = old_head[arc + shift];
                if (place[w] == kNoNode) leaving_by_range[range].emplace_back(NodeId{w}, ArcId{arc});
                head[arc] = place[w] - first;
            }
        }
        const auto gather = [&](const auto& old_values, auto& values) {
            std::ranges::transform(nodes.subspan(begin, end - begin), values.begin() + begin,
                                   [from = old_values.data()](NodeId v) { return from[v]; });
        };
        gather(cell_.mass, subcell.mass);
        if (!cell_.cluster.empty()) gather(cell_.cluster, subcell.cluster);
    });
    auto& leaving = leaving_by_range.front();
    for (const auto& more : std::span(leaving_by_range).subspan(1))
        leaving.insert(leaving.end(), more.begin(), more.end());
    std::sort(leaving.begin(), leaving.end());
    for (std::size_t i = 0; i < leaving.size(); ++i) {
        if (i == 0 || leaving[i].first != leaving[i - 1].first) ++subcell.boundary_count;
        subcell.head[leaving[i].second] = subcell.id_count() - 1;
    }
    return subcell;
}

std::vector<Cell> Subcells::extract_all() const {
    std::vector<Cell> cells(count());
    run_tasks_if(members_.size() >= kParallelNodes, count(), [&](std::size_t group) { cells[group] = extract(group); });
    return cells;
}

std::vector<Order> Subcells::restrict(std::span<const NodeId> order) const {
    std::vector<Order> orders(count());
    for (const NodeId v : order) {
        if (place_[v] == kNoNode) continue;
        const auto first = std::upper_bound(first_member_.begin(), first_member_.end(), place_[v]) - 1;
        orders[static_cast<std::size_t>(first - first_member_.begin())].push_back(place_[v] - *first);
    }
    return orders;
}

}  // namespace roadcut
