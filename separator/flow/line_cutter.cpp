#include "separator/flow/line_cutter.h"

#include <cassert>

namespace roadcut {

void LineCutter::begin(const WeightedGraph& graph, const Separation& separation, std::span<const NodeId> line) {
    std::array<Mass, 3> off_line{separation.sizes.mass[0], separation.sizes.mass[1], 0};
    mass_.assign(1, 0);
    for (const NodeId v : line) {
        mass_.push_back(graph.mass[v]);
        off_line[separation.part[v]] -= graph.mass[v];
    }
    mass_.front() = off_line[0];
    mass_.push_back(off_line[1]);
    sizes_ = {};
}

Sizes LineCutter::cut(std::uint32_t balance_orders, Random& random) {
    sizes_.cost += solver_.augment(network_);
    sizes_.mass = chooser_.choose(network_, solver_, mass_, balance_orders, random);
    return sizes_;
}

void LineCutter::apply(std::span<const NodeId> line, Separation& separation) const {
    separation.sizes = sizes_;
    separation.separator.clear();
    for (NodeId i = 0; i < line.size(); ++i) {
        separation.part[line[i]] = chooser_.part(i + 1);
        if (separation.part[line[i]] == kSeparator) separation.separator.push_back(line[i]);
    }
    assert((sizes_.cost == 0 || !separation.separator.empty()) && "a flow passes some node of the cut");
}

}  // namespace roadcut
