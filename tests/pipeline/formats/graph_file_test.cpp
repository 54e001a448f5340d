#include "pipeline/formats/graph_file.h"

#include <gmock/gmock.h>
#include <zlib.h>

#include <set>

#include "tests/support/graph_files.h"
#include "tests/support/random_roads.h"
#include "tests/support/shared_data.h"

namespace roadcut::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using NeighbourLists = std::vector<std::vector<NodeId>>;

NeighbourLists neighbour_lists(const Graph& graph) {
    NeighbourLists lists;
    for (NodeId v = 0; v < graph.node_count(); ++v)
        lists.emplace_back(graph.neighbours(v).begin(), graph.neighbours(v).end());
    return lists;
}

std::string with_each(char old, const std::string& replacement, const std::string& text) {
    std::string result;
    for (const char c : text) result += c == old ? replacement : std::string(1, c);
    return result;
}

std::string as_wide_text(const std::string& text, std::size_t zeros_before, std::size_t zeros_after) {
    std::string result;
    for (const char c : text) result += std::string(zeros_before, '\0') + c + std::string(zeros_after, '\0');
    return result;
}

class GraphFile : public ::testing::Test {
  protected:
    NeighbourLists read(const std::string& bytes) {
        return neighbour_lists(read_graph(folder.write("g", bytes)).graph);
    }

    std::string gzipped(const std::string& bytes) {
        gzFile file = gzopen((folder / "packed").c_str(), "wb");
        gzwrite(file, bytes.data(), static_cast<unsigned>(bytes.size()));
        gzclose(file);
        return file_bytes(folder / "packed");
    }

    TemporaryFolder folder;
    /// A path of three nodes around an isolated one.
    const NeighbourLists path{{1}, {0, 3}, {}, {1}};
    const std::vector<std::string> path_texts{"% METIS\n4 2\n2\n% between nodes\n4 1\n\n2\n",
                                              "4 2 1\n2 7\n4 8 1 7\n\n2 8\n",
                                              "4 2 010\n5 2\n6 4 1\n0\n8 2\n",
                                              "4 2 111 2\n1 5 9 2 7\n1 6 9 4 8 1 7\n1 0 9\n1 8 9 2 8\n",
                                              "4 2 100\n3 2\n3 4 1\n3\n3 2\n",
                                              "c DIMACS\np sp 4 3\nc between arcs\na 2 4 8\n\na 1 2 7\na 2 1 7\n",
                                              "p edge 4 2\ne 1 2\ne 4 2\n",
                                              "p col 4 2\nn 1 5\nx seed 7\ne 1 2\ne 4 2\nn 2 5\n",
                                              "c PACE\np tw 4 2\n1 2\nc between edges\n2 4\n"};
};

TEST_F(GraphFile, EveryFormatGivesTheSameGraphHoweverItWasSaved) {
    for (const std::string& text : path_texts) {
        const std::string windows = with_each('\n', "\r\n", text);
        const std::vector<std::string> saved{text,
                                             windows,
                                             with_each('\n', "\r", text),
                                             with_each('\n', "\r\r\n", text),
                                             with_each(' ', "\t", text),
                                             with_each('\n', " \n  ", with_each(' ', "   ", text)),
                                             text.substr(0, text.size() - 1),
                                             "\n" + text + "\n\n",
                                             windows + "\x1a",
                                             "\xef\xbb\xbf" + windows,
                                             "\xff\xfe" + as_wide_text(windows, 0, 1),
                                             "\xfe\xff" + as_wide_text(text, 1, 0),
                                             as_wide_text(text, 0, 1),
                                             as_wide_text(text, 3, 0)};
        for (const std::string& bytes : saved) {
            EXPECT_EQ(read(bytes), path) << bytes;
            EXPECT_EQ(read(gzipped(bytes)), path) << bytes;
        }
        EXPECT_EQ(read(gzipped(text.substr(0, 9)) + gzipped(text.substr(9))), path);
    }
}

TEST_F(GraphFile, GraphsOfNoneOneOrTwoNodesAreRead) {
    for (const char* text : {"0 0\n", "p sp 0 0\n", "p tw 0 0"}) EXPECT_EQ(read(text), NeighbourLists{});
    for (const char* text : {"1 0\n\n", "p sp 1 0\n"}) EXPECT_EQ(read(text), NeighbourLists(1));
    EXPECT_EQ(read("2 1\n2\n1\n"), (NeighbourLists{{1}, {0}}));
    EXPECT_EQ(read_graph(write_graph_folder(folder, "empty", {0}, {})).graph.node_count(), 0U);
}

TEST_F(GraphFile, LoopsParallelArcsAndArcsWithoutAReverseAreSimplified) {
    for (const char* text :
         {"4 2\n2\n4\n\n\n", "4 2\n1 2\n1 4\n\n2\n", "4 3\n1 2\n1 4\n\n2\n", "4 3\n2 2\n1 1 4\n\n2\n",
          "p sp 4 4\na 1 1 0\na 1 2 1\na 1 2 2\na 4 2 3\n", "p tw 4 4\n1 2\n2 1\n3 3\n2 4\n"}) {
        EXPECT_EQ(read(text), path) << text;
    }
}

TEST_F(GraphFile, ADirectedCycleOrADoubledEdgeIsNotTakenForASimpleGraph) {
    EXPECT_EQ(read("3 3\n2\n3\n1\n"), (NeighbourLists{{1, 2}, {0, 2}, {0, 1}}));
    EXPECT_EQ(read("2 2\n2 2\n1 1\n"), (NeighbourLists{{1}, {0}}));
}

TEST_F(GraphFile, RandomArcsGiveTheSetsOfTheirEnds) {
    Random random(1);
    for (NodeId round = 0; round < 300; ++round) {
        const NodeId nodes = 1 + round % 12;
        const TestRoads roads = random_roads(nodes, random);
        std::vector<std::set<NodeId>> ends(nodes);
        for (NodeId v = 0; v < nodes; ++v) {
            for (ArcId a = roads.first_out[v]; a < roads.first_out[v + 1]; ++a) {
                if (roads.head[a] == v) continue;
                ends[v].insert(roads.head[a]);
                ends[roads.head[a]].insert(v);
            }
        }
        NeighbourLists expected;
        for (const std::set<NodeId>& set : ends) expected.emplace_back(set.begin(), set.end());
        const Graph graph = read_graph(write_graph_folder(folder, "roads", roads.first_out, roads.head)).graph;
        ASSERT_EQ(neighbour_lists(graph), expected);
        const Graph again = read_graph(write_graph_folder(folder, "simple", graph.first_out, graph.head)).graph;
        ASSERT_EQ(neighbour_lists(again), expected);
    }
}

TEST_F(GraphFile, ALineMayBeLongerThanAnyBuffer) {
    constexpr NodeId kLeaves = 100'000;
    std::string text = std::to_string(kLeaves + 1) + " " + std::to_string(kLeaves) + "\r\n";
    for (NodeId leaf = 2; leaf <= kLeaves + 1; ++leaf) text += std::to_string(leaf) + " ";
    for (NodeId leaf = 0; leaf < kLeaves; ++leaf) text += "\r\n1";
    NeighbourLists star(kLeaves + 1, {0});
    star[0] = ascending_ids(kLeaves + 1);
    star[0].erase(star[0].begin());
    EXPECT_TRUE(read(text) == star);
}

TEST_F(GraphFile, MetisWeightsMayBeZeroOrFillAll32Bits) {
    const auto file = folder.write("g", "3 2 11 2\n0 5 3 4294967295 2 0\n4294967295 5 1 0\n4294967295 5 1 9\n");
    const UndirectedInput input = read_graph(file, {.weights = true});
    EXPECT_THAT(input.node_weight, ElementsAre(0U, 4294967295U, 4294967295U));
    EXPECT_THAT(input.graph.head, ElementsAre(1U, 2U, 0U, 0U));
    EXPECT_THAT(input.edge_weight, ElementsAre(0U, 4294967295U, 0U, 4294967295U));
    EXPECT_THAT(read_graph(file).node_weight, IsEmpty());
}

TEST_F(GraphFile, DimacsArcsKeepTheirDirectionsAndWeights) {
    const auto file = folder.write("g", "p sp 3 4\na 3 1 5\na 1 2 6\na 3 3 0\na 1 2 7\n");
    const DirectedInput input = read_directed_graph(file, {.weights = true});
    EXPECT_THAT(input.first_out, ElementsAre(0U, 2U, 2U, 4U));
    EXPECT_THAT(input.head, ElementsAre(1U, 1U, 0U, 2U));
    EXPECT_THAT(input.weight, ElementsAre(6U, 7U, 5U, 0U));
}

TEST_F(GraphFile, DimacsCoordinatesAreFoundBesideTheGraph) {
    const auto file = folder.write("map.v2.gr.gz", gzipped("p sp 2 1\na 1 2 3\n"));
    EXPECT_THAT(read_graph(file, {.coordinates = true}).latitude, IsEmpty());
    folder.write("map.v2.co", "c any sequence\r\np aux sp co 2\r\nv 2 8250000 -500000\r\nv 1 -73500000 41000000\r\n");
    const UndirectedInput input = read_graph(file, {.coordinates = true});
    EXPECT_THAT(input.longitude, ElementsAre(-73.5F, 8.25F));
    EXPECT_THAT(input.latitude, ElementsAre(41.0F, -0.5F));
}

TEST_F(GraphFile, AFolderMayHaveGzippedVectorsAndUnsortedTurns) {
    folder.write("g/first_out.gz", gzipped(raw_bytes({0, 1, 2})));
    folder.write("g/head.gz", gzipped(raw_bytes({1, 0})));
    folder.write("g/geo_distance.gz", gzipped(raw_bytes({3, 4})));
    folder.write("g/forbidden_turn_from_arc", raw_bytes({1, 0}));
    folder.write("g/forbidden_turn_to_arc", raw_bytes({0, 1}));
    const DirectedInput input = read_directed_graph(folder / "g", {.turns = true, .weights = true});
    EXPECT_THAT(input.head, ElementsAre(1U, 0U));
    EXPECT_THAT(input.weight, ElementsAre(3U, 4U));
    EXPECT_THAT(input.forbidden_turn_from_arc, ElementsAre(0U, 1U));
    EXPECT_THAT(input.forbidden_turn_to_arc, ElementsAre(1U, 0U));
}

TEST_F(GraphFile, DamagedGzipIsRefused) {
    std::string packed = gzipped(path_texts.front());
    EXPECT_THAT(refusal_of([&] { read(packed.substr(0, packed.size() - 3)); }),
                HasSubstr("g: damaged file: the gzip data is cut short"));
    packed[packed.size() - 6] ^= 1;
    EXPECT_THAT(refusal_of([&] { read(packed); }), HasSubstr("g: damaged file: the gzip data is damaged"));
}

TEST_F(GraphFile, NewYorkIsTheSameInThreeFormats) {
    SKIP_WITHOUT_SHARED_DATA();
    const UndirectedInput vectors = read_graph(shared_data("graphs/NY"), {.coordinates = true});
    const UndirectedInput dimacs = read_graph(shared_data("formats/USA-road-d.NY.gr.gz"), {.coordinates = true});
    const Graph pace = read_graph(shared_data("formats/NY.pace.gr.gz")).graph;
    EXPECT_EQ(vectors.graph.node_count(), 264'346U);
    EXPECT_TRUE(dimacs.graph.first_out == vectors.graph.first_out && dimacs.graph.head == vectors.graph.head);
    EXPECT_TRUE(pace.first_out == vectors.graph.first_out && pace.head == vectors.graph.head);
    EXPECT_TRUE(dimacs.latitude == vectors.latitude && dimacs.longitude == vectors.longitude);
}

}  // namespace
}  // namespace roadcut::testing
