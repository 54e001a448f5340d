#include "separator/flow/corridor.h"

namespace roadcut {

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

}  // namespace roadcut
