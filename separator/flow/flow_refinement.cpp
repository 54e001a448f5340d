#include "separator/flow/flow_refinement.h"

namespace roadcut {
namespace {

/// The mass that the corridor may take from each block. At alpha = 0, the other block could take all of it, and the
/// separator too, and still be within the limit.
std::array<Mass, 2> corridor_masses(const Objective& objective, const Sizes& sizes, double alpha) {
    const double beyond =
        std::min(alpha * static_cast<double>(objective.max_block()), static_cast<double>(objective.total_mass()));
    const Mass slack = objective.max_block() + static_cast<Mass>(beyond) - objective.total_mass();
    return {slack + sizes.mass[0], slack + sizes.mass[1]};
}

/// Narrows the network to the nodes nearest to the separator, and says whether that changed it.
bool narrow_to(const WeightedGraph& graph, const Corridor& corridor, std::array<Mass, 2> room, FlowNetwork& network) {
    const std::span<const NodeId> line = corridor.line();
    NodeId begin = corridor.taken_from(0);
    auto end = static_cast<NodeId>(line.size() - corridor.taken_from(1));
    while (begin > 0 && (room[0] -= graph.mass[line[begin - 1]]) >= 0) --begin;
    while (end < line.size() && (room[1] -= graph.mass[line[end]]) >= 0) ++end;
    const bool changes = begin + 1 != network.begin() || end + 1 != network.end();
    network.narrow(begin + 1, end + 1);
    return changes;
}

}  // namespace

void Corridor::grow(const WeightedGraph& graph, const Separation& separation, std::array<Mass, 2> max_mass,
                    NodeId max_nodes) {
    seen_.reset(graph.node_count());
    line_.clear();
    search_block(graph, separation, 0, max_mass[0], max_nodes);
    std::reverse(line_.begin(), line_.end());
    line_.insert(line_.end(), separation.separator.begin(), separation.separator.end());
    search_block(graph, separation, 1, max_mass[1], max_nodes);
}

void Corridor::search_block(const WeightedGraph& graph, const Separation& separation, Part block, Mass max_mass,
                            NodeId max_nodes) {
    const std::size_t begin = line_.size();
    Mass room = std::min(max_mass, separation.sizes.mass[block] - 1);
    const auto take_neighbours = [&](NodeId v) {
        for (const NodeId w : graph.neighbours(v)) {
            if (separation.part[w] != block || !seen_.insert(w)) continue;
            room -= graph.mass[w];
            if (room < 0) return;
            line_.push_back(w);
        }
    };
    for (const NodeId v : separation.separator) take_neighbours(v);
    for (std::size_t i = begin; i < line_.size() && room >= 0 && line_.size() - begin < max_nodes; ++i) {
        take_neighbours(line_[i]);
    }
    taken_[block] = static_cast<NodeId>(line_.size() - begin);
}

void refine_by_flow(const WeightedGraph& graph, const Objective& objective, const FlowParameters& parameters,
                    Random& random, Corridor& corridor, LineCutter& cutter, Separation& separation) {
    double alpha = parameters.alpha;
    std::uint32_t halvings = 0;
    for (Cost before = std::numeric_limits<Cost>::max(); separation.sizes.cost < before;) {
        before = separation.sizes.cost;
        const Score score = objective.score(separation.sizes);
        corridor.grow(graph, separation, corridor_masses(objective, separation.sizes, alpha));
        cutter.network().assign(graph, separation.part, corridor.line());
        cutter.begin(graph, separation, corridor.line());

        // A narrower corridor only adds to the terminals, so the flow is kept, and an equal one is not solved again.
        Sizes found = cutter.cut(parameters.balance_orders, random);
        while (!(objective.score(found) < score) && found.cost < before && alpha > 0) {
            alpha = ++halvings < parameters.max_halvings ? alpha / 2 : 0;
            if (narrow_to(graph, corridor, corridor_masses(objective, separation.sizes, alpha), cutter.network())) {
                found = cutter.cut(parameters.balance_orders, random);
            }
        }
        if (objective.score(found) < score) cutter.apply(corridor.line(), separation);
    }
}

}  // namespace roadcut
