#include "tests/bench/ordering/continent.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tests/support/sample_graphs.h"

namespace roadcut::bench {
namespace {

constexpr std::size_t kEdgesPerBorder = 300;

struct BorderNodes {
    std::vector<NodeId> low;
    std::vector<NodeId> high;
};

/// Cuts a country into strips of equally many nodes along one axis, and takes both ends of each strip.
BorderNodes border_nodes(std::span<const float> along, std::span<const float> across) {
    std::vector<NodeId> nodes(along.size());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::ranges::stable_sort(nodes, {}, [&](NodeId v) { return along[v]; });
    BorderNodes border;
    for (std::size_t i = 0; i < kEdgesPerBorder; ++i) {
        const std::span strip(nodes.data() + i * nodes.size() / kEdgesPerBorder, nodes.size() / kEdgesPerBorder);
        const auto [low, high] = std::ranges::minmax(strip, {}, [&](NodeId v) { return across[v]; });
        border.low.push_back(low);
        border.high.push_back(high);
    }
    return border;
}

}  // namespace

Graph make_continent(std::span<const UndirectedInput> countries, NodeId tiles) {
    std::vector<BorderNodes> west_and_east;
    std::vector<BorderNodes> south_and_north;
    for (const UndirectedInput& country : countries) {
        west_and_east.push_back(border_nodes(country.latitude, country.longitude));
        south_and_north.push_back(border_nodes(country.longitude, country.latitude));
    }
    const auto columns = static_cast<NodeId>(std::ceil(std::sqrt(tiles)));
    // The shift keeps a column from holding one country only.
    const auto country_of = [&](NodeId tile) { return (tile + 3 * (tile / countries.size())) % countries.size(); };
    testing::EdgeList edges;
    std::vector<NodeId> first_node{0};
    for (NodeId tile = 0; tile < tiles; ++tile) {
        const Graph& graph = countries[country_of(tile)].graph;
        for (NodeId v = 0; v < graph.node_count(); ++v) {
            for (const NodeId w : graph.neighbours(v)) {
                if (v < w) edges.add(first_node[tile] + v, first_node[tile] + w);
            }
        }
        const auto join = [&](NodeId earlier, std::span<const BorderNodes> borders) {
            for (std::size_t i = 0; i < kEdgesPerBorder; ++i) {
                edges.add(first_node[earlier] + borders[country_of(earlier)].high[i],
                          first_node[tile] + borders[country_of(tile)].low[i]);
            }
        };
        if (tile % columns > 0) join(tile - 1, west_and_east);
        if (tile >= columns) join(tile - columns, south_and_north);
        first_node.push_back(first_node.back() + graph.node_count());
    }
    return edges.graph(first_node.back());
}

}  // namespace roadcut::bench
