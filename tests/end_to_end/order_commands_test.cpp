#include <gmock/gmock.h>
#include <sys/resource.h>

#include <nlohmann/json.hpp>

#include "tests/support/graph_files.h"
#include "tests/support/program.h"
#include "tests/support/random_roads.h"
#include "tests/support/shared_data.h"

namespace roadcut::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class OrderCommands : public ::testing::Test {
  protected:
    OrderCommands() {
        const TestRoads roads = grid_roads(40, 30);
        write_graph_folder(folder, "grid", roads.first_out, roads.head);
    }

    static nlohmann::json results_of(std::vector<std::string> arguments) {
        arguments.emplace_back("--json");
        const ProgramResult result = run_roadcut(arguments);
        EXPECT_EQ(result.status, 0) << result;
        EXPECT_THAT(result.err, Not(HasSubstr("warning")));
        return nlohmann::json::parse(result.out);
    }

    static void expect_failure(const std::vector<std::string>& arguments, int status, const std::string& message) {
        const ProgramResult result = run_roadcut(arguments);
        EXPECT_EQ(result.status, status) << result;
        EXPECT_THAT(result.err, HasSubstr(message));
    }

    TemporaryFolder folder;
    const std::string grid = folder / "grid";
    const std::string order = folder / "order";
};

TEST_F(OrderCommands, ATableIsOrderedJudgedAndSeparatedByItsIds) {
    const std::string table = folder.write("roads.csv", "from,to,cost\nUlm,\"Bonn, Hbf\",1.5\n\"Bonn, Hbf\",007,2\n");
    const nlohmann::json quality = results_of({"order", table, "-o", order, "--evaluate"});
    EXPECT_THAT(file_bytes(order), ::testing::AnyOf("Ulm\n007\nBonn, Hbf\n", "007\nUlm\nBonn, Hbf\n"));
    EXPECT_EQ(results_of({"evaluate", table, order}).at("search_nodes_avg"), quality.at("search_nodes_avg"));
    EXPECT_EQ(results_of({"verify", table, order, "--format", "ids"}).at("weights"), "cost");
    const std::string log = folder.write("trips.csv", "a,b\n\"Bonn, Hbf\",\"Bonn, Hbf\"\n");
    EXPECT_EQ(
        results_of({"evaluate", table, order, "--demand", log, "--demand-nodes", "a,b"}).at("demand_search_nodes_avg"),
        1);

    results_of({"order", table, "-o", order, "--format", "order"});
    EXPECT_EQ(raw_words(file_bytes(order)).back(), 1U);
    EXPECT_EQ(results_of({"evaluate", table, order}).at("nodes"), 3);
    results_of({"separate", table, "-o", order});
    EXPECT_THAT(file_bytes(order), ::testing::MatchesRegex("id,part\nUlm,[01]\n\"Bonn, Hbf\",2\n007,[01]\n"));
}

TEST_F(OrderCommands, TheIdsOfOtherGraphsAreTheNumbersOfTheirOwnFiles) {
    const std::string metis = folder.write("path", "3 2\n2\n1 3\n2\n");
    const std::string vectors = write_graph_folder(folder, "vectors", {0, 1, 2, 2}, {1, 2});
    for (const auto& [graph, middle] : {std::pair{metis, "\n2\n"}, {vectors, "\n1\n"}}) {
        results_of({"order", graph, "-o", order, "--format", "ids"});
        EXPECT_THAT(file_bytes(order), ::testing::EndsWith(middle));
        EXPECT_EQ(results_of({"evaluate", graph, order, "--format", "ids"}).at("search_nodes_max"), 2);
    }
}

TEST_F(OrderCommands, EvaluateGivesTheFiguresOfACycle) {
    // Node 1 is contracted first and joins 2 and 4; the elimination tree is the path 1, 2, 3, 4.
    const std::string cycle = folder.write("cycle", "4 4\n2 4\n1 3\n2 4\n3 1\n");
    folder.write("order", raw_bytes({0, 1, 2, 3}));
    EXPECT_EQ(results_of({"evaluate", cycle, order}), nlohmann::json::parse(R"({
        "nodes": 4, "search_nodes_avg": 2.5, "search_nodes_max": 4, "search_arcs_avg": 2.25, "search_arcs_max": 5,
        "cch_arcs": 5, "triangles": 2, "treewidth_bound": 2})"));
}

TEST_F(OrderCommands, EveryFormatHoldsTheSameOrder) {
    nlohmann::json quality = results_of({"order", grid, "-o", order, "--evaluate"});
    quality.erase("seconds");
    for (const std::string format : {"order", "rank", "text", "sep-bin"}) {
        results_of({"order", grid, "-o", order, "--format", format});
        EXPECT_EQ(results_of({"evaluate", grid, order, "--format", format}), quality) << format;
        if (format != "rank") EXPECT_EQ(results_of({"verify", grid, order})["wrong_distances"], 0) << format;
    }
}

TEST_F(OrderCommands, RanksGivenAsAnOrderGetAWarningAndStillRouteRight) {
    const nlohmann::json quality = results_of({"order", grid, "-o", order, "--format", "rank", "--evaluate"});
    for (const char* command : {"evaluate", "verify"}) {
        const ProgramResult result = run_roadcut({command, grid, order});
        EXPECT_EQ(result.status, 0) << result;
        EXPECT_THAT(result.err, HasSubstr("looks like ranks given as an order, so try --format rank"));
    }
    EXPECT_EQ(results_of({"evaluate", grid, order, "--invert"})["triangles"], quality["triangles"]);
}

TEST_F(OrderCommands, AnOrderOfAnotherGraphIsRefused) {
    results_of({"order", grid, "-o", order, "--format", "sep-bin"});
    expect_failure({"evaluate", folder.write("small", "2 1\n2\n1\n"), order}, 1,
                   "it orders 1,200 nodes, but the graph has 2");
    const TestRoads turned = grid_roads(30, 40);
    expect_failure({"verify", write_graph_folder(folder, "turned", turned.first_out, turned.head), order}, 1,
                   "an edge joins two of its cells");
}

TEST_F(OrderCommands, ATurnAwareOrderIsRecognisedAndVerifiedWithItsForbiddenTurns) {
    // The two arcs of a road, with both U-turns forbidden.
    const std::string road = write_graph_folder(folder, "road", {0, 1, 2, 2}, {1, 0});
    results_of({"order", road, "-o", order, "--turns"});
    EXPECT_EQ(results_of({"verify", road, order})["queries_without_route"], 0);
    folder.write("road/forbidden_turn_from_arc", raw_bytes({0, 1}));
    folder.write("road/forbidden_turn_to_arc", raw_bytes({1, 0}));
    const nlohmann::json results = results_of({"verify", road, order});
    EXPECT_EQ(results["turns"], true);
    EXPECT_GT(results["queries_without_route"], 0);
    EXPECT_EQ(results_of({"evaluate", road, order})["cch_arcs"], 0);
}

TEST_F(OrderCommands, VerifyUsesTheChosenWeightsAndKnowsInfinity) {
    const std::string road = write_graph_folder(folder, "road", {0, 1, 2}, {1, 0});
    folder.write("road/travel_time", raw_bytes({0, 2147483646}));
    folder.write("road/lorry", raw_bytes({0, 2147483647}));
    folder.write("order", raw_bytes({0, 1}));
    EXPECT_EQ(results_of({"verify", road, order})["queries_without_route"], 0);
    EXPECT_GT(results_of({"verify", road, order, "--weights", "lorry"})["queries_without_route"], 0);
    expect_failure({"verify", road, order, "--weights", "bus"}, 1, "road/bus: cannot read");
}

TEST_F(OrderCommands, NeitherTheGraphNorAnEarlierOrderIsLost) {
    const std::string text = "2 1\n2\n1\n";
    const std::string graph = folder.write("graph", text);
    expect_failure({"order", graph, "-o", graph}, 2, "this holds the graph");
    expect_failure({"order", grid, "-o", grid + "/../grid/head"}, 2, "this holds the graph");
    expect_failure({"order", folder.write("broken", "2 1\n3\n"), "-o", graph}, 1, "broken:2: expected a node id");
    EXPECT_EQ(file_bytes(graph), text);
}

TEST_F(OrderCommands, AHugeHeaderIsRefusedWithoutTheMemoryForIt) {
    const auto limit_memory = [] {
        const rlimit limit{rlim_t{1} << 29U, rlim_t{1} << 29U};
        setrlimit(RLIMIT_DATA, &limit);
    };
    for (const char* text :
         {"4000000000 1\n", "2000000000 1000000000 11\n", "p sp 2000000000 2000000000\n", "p tw 2000000000 0\n"}) {
        const ProgramResult result =
            run_roadcut({"order", folder.write("huge", text), "-o", order, "--threads", "1"}, limit_memory);
        EXPECT_EQ(result.status, 1);
        EXPECT_THAT(result.err, HasSubstr("huge:1: "));
    }
}

TEST_F(OrderCommands, OddGraphsGetAnOrderThatVerifies) {
    for (const char* text : {"0 0\n", "1 0\n\n", "2 1\n2\n1\n", "p tw 5 1\n2 4\n",
                             "p sp 3 4\na 1 1 0\na 1 2 0\na 1 2 4294967295\na 2 3 4294967295\n",
                             "3 3 11\n0 2 0 3 0\n4294967295 1 0 3 4294967295\n4294967295 1 0 2 4294967295\n"}) {
        const std::string graph = folder.write("odd", text);
        for (const char* format : {"order", "text", "sep-bin"}) {
            results_of({"order", graph, "-o", order, "--format", format});
            EXPECT_EQ(results_of({"verify", graph, order})["wrong_distances"], 0) << text;
        }
    }
}

TEST_F(OrderCommands, AMillionComponentsOrLeavesGetTheShallowestOrder) {
    constexpr int kMillion = 1'000'000;
    const std::string isolated = folder.write("isolated", "1000000 0\n" + std::string(kMillion, '\n'));
    EXPECT_EQ(results_of({"order", isolated, "-o", order, "--evaluate"})["search_nodes_max"], 1);

    std::string star = "p tw 1000001 1000000\n";
    for (int leaf = 2; leaf <= kMillion + 1; ++leaf) star += "1 " + std::to_string(leaf) + "\n";
    results_of({"order", folder.write("star", star), "-o", order, "--format", "sep-bin"});
    EXPECT_EQ(results_of({"evaluate", folder / "star", order})["search_nodes_max"], 2);
}

TEST_F(OrderCommands, APathACliqueAndHubsGetTheDepthThatTheyNeed) {
    const auto depth_of = [&](int nodes, int low_ends, int reach) {
        std::string lines;
        int edges = 0;
        for (int v = 1; v <= low_ends; ++v) {
            for (int w = v + 1; w <= std::min(nodes, v + reach); ++w, ++edges)
                lines += std::to_string(v) + " " + std::to_string(w) + "\n";
        }
        folder.write("shape", "p tw " + std::to_string(nodes) + " " + std::to_string(edges) + "\n" + lines);
        return results_of({"order", folder / "shape", "-o", order, "--evaluate"})["search_nodes_max"].get<int>();
    };
    EXPECT_LE(depth_of(1 << 16, 1 << 16, 1), 2 * 16);
    EXPECT_EQ(depth_of(200, 200, 200), 200);
    EXPECT_EQ(depth_of(5000, 5, 5000), 6);
}

TEST_F(OrderCommands, RealRoadsAreOrderedAndVerifiedWithTurns) {
    SKIP_WITHOUT_SHARED_DATA();
    const std::string roads = folder / "roads";
    ASSERT_EQ(run_roadcut({"import", shared_data("osm/harrisburg.osm.pbf"), "-o", roads}).status, 0);
    ASSERT_FALSE(file_bytes(roads + "/forbidden_turn_to_arc").empty());
    results_of({"order", roads, "-o", order, "--turns", "--preset", "fast"});
    const nlohmann::json results = results_of({"verify", roads, order});
    EXPECT_EQ(results["weights"], "travel_time");
    EXPECT_EQ(results["turns"], true);
    EXPECT_LT(results["queries_without_route"], 500);
}

}  // namespace
}  // namespace roadcut::testing
