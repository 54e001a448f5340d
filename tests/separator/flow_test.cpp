#include "separator/flow/flow_refinement.h"
#include "separator/initial/initial_separators.h"
#include "separator/sweep/unit_flow.h"
#include "tests/separator/separation_checks.h"

namespace roadcut::testing {
namespace {

constexpr Cost kNoCut = std::numeric_limits<Cost>::max();

Cost cheapest_cut(const WeightedGraph& graph, const std::vector<Part>& part, std::span<const NodeId> line) {
    Cost cheapest = kNoCut;
    for_each_separation(graph, part, line, [&](const Separation& s) { cheapest = std::min(cheapest, s.sizes.cost); });
    return cheapest;
}

TEST(MaximumFlow, EqualsTheBruteForceMinimumNodeCutAlsoAfterNarrowing) {
    Random random(1);
    Corridor corridor;
    LineCutter cutter;
    for (int i = 0; i < 300; ++i) {
        const WeightedGraph graph = with_random_weights(random_graph(9, 0.3, random), 1 + random.below(6), random);
        Separation separation = crude_separation(graph);
        corridor.grow(graph, separation, separation.sizes.mass);
        const std::span<const NodeId> line = corridor.line();
        cutter.network().assign(graph, separation.part, line);
        cutter.begin(graph, separation, line);
        EXPECT_EQ(cutter.cut(3, random).cost, cheapest_cut(graph, separation.part, line));

        const NodeId begin = corridor.taken_from(0) / 2;
        const auto end = static_cast<NodeId>(line.size() - corridor.taken_from(1) / 2);
        cutter.network().narrow(begin + 1, end + 1);
        EXPECT_EQ(cutter.cut(3, random).cost, cheapest_cut(graph, separation.part, line.subspan(begin, end - begin)));
        cutter.apply(line, separation);
        EXPECT_TRUE(is_sound(graph, separation));
    }
}

TEST(MostBalancedCut, CutsAPathInTheMiddle) {
    const WeightedGraph path = with_weights(grid_graph(1, 21));
    std::vector<Part> part(21, 1);
    part[0] = 0;
    part[1] = kSeparator;
    Separation separation = make_separation(path, part);
    Corridor corridor;
    corridor.grow(path, separation, separation.sizes.mass);
    LineCutter cutter;
    cutter.network().assign(path, part, corridor.line());
    cutter.begin(path, separation, corridor.line());
    Random random(1);
    EXPECT_EQ(cutter.cut(1, random), (Sizes{1, {10, 10}}));
}

TEST(VertexCover, IsMinimumByBruteForce) {
    Random random(2);
    LineCutter cutter;
    for (int i = 0; i < 300; ++i) {
        const WeightedGraph graph = with_random_weights(random_graph(10, 0.3, random), 6, random);
        Bisection bisection;
        for (NodeId v = 0; v < graph.node_count(); ++v) {
            bisection.sizes.mass[bisection.part.emplace_back(random.below(2))] += graph.mass[v];
        }
        for (NodeId v = 0; v < graph.node_count(); ++v) {
            const auto across = [&](NodeId w) { return bisection.part[w] != bisection.part[v]; };
            if (std::ranges::any_of(graph.neighbours(v), across)) bisection.boundary.push_back(v);
        }
        Cost cheapest = kNoCut;
        for (std::uint32_t cover = 0; cover < 1U << graph.node_count(); ++cover) {
            std::vector<Part> part = bisection.part;
            for (NodeId v = 0; v < graph.node_count(); ++v) part[v] = (cover >> v) % 2 == 1 ? kSeparator : part[v];
            if (separates(graph, part)) cheapest = std::min(cheapest, make_separation(graph, part).sizes.cost);
        }
        const Separation found = cover_cut(graph, bisection, 2, random, cutter);
        EXPECT_TRUE(is_sound(graph, found));
        EXPECT_EQ(found.sizes.cost, cheapest);
    }
}

/// Both of the flow's cuts must separate, and cost what the general solver finds between the same terminals.
void expect_minimum_cuts(const WeightedGraph& graph, const UnitFlow& flow, std::span<const NodeId> line,
                         const Separation& terminals) {
    LineCutter cutter;
    cutter.network().assign(graph, terminals.part, terminals.separator);
    cutter.begin(graph, terminals, terminals.separator);
    Random random(0);
    const Cost minimum = cutter.cut(0, random).cost;
    for (const Part side : kBlocks) {
        std::vector<Part> part = terminals.part;
        for (const NodeId v : terminals.separator) part[v] = opposite(side);
        for (const NodeId v : flow.before_cut(side)) part[line[v]] = side;
        for (const NodeId v : flow.cut(side)) part[line[v]] = kSeparator;
        ASSERT_TRUE(separates(graph, part));
        ASSERT_EQ(make_separation(graph, part).sizes, flow.sizes(side));
        ASSERT_EQ(flow.sizes(side).cost, minimum);
    }
}

TEST(UnitFlow, StaysMaximumWhileItsTerminalsGrow) {
    Random random(3);
    Corridor corridor;
    UnitFlow flow;
    int piercings = 0;
    for (int i = 0; i < 400 && !HasFailure(); ++i) {
        // The first corridors are large enough for tasks.
        const WeightedGraph graph = with_weights(i < 2 ? grid_graph(30, 450, 0.8, i) : assorted_graph(150, random));
        const Separation start = crude_separation(graph);
        corridor.grow(graph, start, {start.sizes.mass[0] * 4 / 5, start.sizes.mass[1] * 4 / 5});
        ASSERT_TRUE(flow.start(graph, start, corridor.line(), kMaxTotalCost));
        std::vector<Part> terminals = start.part;
        for (const NodeId v : corridor.line()) terminals[v] = kSeparator;
        for (int step = 0; step < 60 && !HasFailure(); ++step, ++piercings) {
            expect_minimum_cuts(graph, flow, corridor.line(), make_separation(graph, terminals));
            const auto side = static_cast<Part>(random.below(2));
            if (flow.cut(side).empty()) break;
            const NodeId pierced = flow.cut(side)[random.below(flow.cut(side).size())];
            if (!flow.can_pierce(side, pierced)) break;
            for (const NodeId v : flow.before_cut(side)) terminals[corridor.line()[v]] = side;
            terminals[corridor.line()[pierced]] = side;
            ASSERT_TRUE(flow.pierce(side, pierced, kMaxTotalCost));
        }
    }
    EXPECT_GT(piercings, 1'000);
}

}  // namespace
}  // namespace roadcut::testing
