#include <gmock/gmock.h>

#include "pipeline/formats/graph_file.h"
#include "tests/support/program.h"
#include "tests/support/shared_data.h"

namespace roadcut::testing {
namespace {

using ::testing::HasSubstr;

constexpr std::string_view kPathOfFive = "5 4\n2\n1 3\n2 4\n3 5\n4\n";

TEST(SeparateCommand, WritesThePartsAndPrintsTheSizes) {
    TemporaryFolder folder;
    const ProgramResult result = run_roadcut({"separate", folder.write("path", kPathOfFive), "-o", folder / "parts"});
    ASSERT_EQ(result.status, 0) << result;
    EXPECT_THAT(file_bytes(folder / "parts"), ::testing::AnyOf("0\n0\n2\n1\n1\n", "1\n1\n2\n0\n0\n"));
    EXPECT_EQ(result.out, "separator  1\nblocks     2 and 2\nbalance    0.667\n");
}

TEST(SeparateCommand, CountsNodeWeightsWhoseSumExceeds32Bits) {
    TemporaryFolder folder;
    const auto graph = folder.write("heavy", "4 3 10\n2000000000 2\n2000000000 1 3\n7 2 4\n2000000000 3\n");
    const ProgramResult result =
        run_roadcut({"separate", graph, "-o", folder / "parts", "--imbalance", "0.5", "--json"});
    ASSERT_EQ(result.status, 0) << result;
    EXPECT_THAT(result.out, ::testing::AllOf(HasSubstr("\"separator\":7,"), HasSubstr("4000000000")));
}

TEST(SeparateCommand, RefusesBadSettingsAndItsOwnGraphAsOutput) {
    TemporaryFolder folder;
    const auto graph = folder.write("path", kPathOfFive);
    for (const auto& [option, value] : {std::pair{"--alpha", "-1"}, {"--algorithm", "flows"}, {"--v-cycles", "0"}}) {
        const ProgramResult result = run_roadcut({"separate", graph, "-o", folder / "parts", option, value});
        EXPECT_EQ(result.status, 2) << result;
        EXPECT_THAT(result.err, HasSubstr(option));
    }
    EXPECT_NE(run_roadcut({"separate", graph, "-o", graph}).status, 0);
    EXPECT_EQ(file_bytes(graph), kPathOfFive);
}

TEST(SeparateCommand, MatchesThePapersSizeOnARealMesh) {
    SKIP_WITHOUT_SHARED_DATA();
    TemporaryFolder folder;
    const auto file = shared_data("walshaw/3elt.graph");
    ASSERT_EQ(run_roadcut({"separate", file, "-o", folder / "parts"}).status, 0);
    const std::string parts = file_bytes(folder / "parts");
    const Graph graph = read_graph(file).graph;
    ASSERT_EQ(parts.size(), 2 * graph.node_count());
    EXPECT_LE(std::ranges::count(parts, '2'), 42);
    for (NodeId v = 0; v < graph.node_count(); ++v) {
        for (const NodeId w : graph.neighbours(v)) ASSERT_FALSE(parts[2 * v] == '0' && parts[2 * w] == '1');
    }
}

}  // namespace
}  // namespace roadcut::testing
