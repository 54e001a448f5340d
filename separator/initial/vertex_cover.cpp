#include "separator/initial/vertex_cover.h"

namespace roadcut {

Separation cover_cut(const WeightedGraph& graph, Bisection bisection, std::uint32_t balance_orders, Random& random,
                     LineCutter& cutter) {
    Separation separation{std::move(bisection.part), {}, bisection.sizes};
    cutter.network().assign_bipartite(graph, separation.part, bisection.boundary);
    cutter.begin(graph, separation, bisection.boundary);
    cutter.cut(balance_orders, random);
    cutter.apply(bisection.boundary, separation);
    return separation;
}

}  // namespace roadcut
