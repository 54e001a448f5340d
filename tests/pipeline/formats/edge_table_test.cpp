#include <gmock/gmock.h>

#include <map>
#include <set>

#include "pipeline/formats/graph_file.h"
#include "pipeline/formats/id_files.h"
#include "separator/support/random.h"
#include "tests/support/graph_files.h"

namespace roadcut::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

using EdgesByIds = std::set<std::pair<std::string, std::string>>;

class EdgeTables : public ::testing::Test {
  protected:
    /// Each edge once, with its ends as they first appear.
    EdgesByIds read(const std::string& text) {
        const UndirectedInput input =
            read_graph(folder.write("t", text), {.edge_columns = columns, .edge_header = has_header});
        table = input.table.value();
        EdgesByIds edges;
        for (NodeId v = 0; v < input.graph.node_count(); ++v) {
            for (const NodeId w : input.graph.neighbours(v)) {
                if (v < w) edges.emplace(table.ids[v], table.ids[w]);
            }
        }
        return edges;
    }

    std::string refusal(const std::string& text) {
        return refusal_of([&] { read(text); });
    }

    TemporaryFolder folder;
    std::vector<std::string> columns;
    std::optional<bool> has_header;
    TableNodes table;
    const EdgesByIds path{{"7", "12"}, {"12", "3"}};
};

TEST_F(EdgeTables, ReadTheSameWhateverWroteThem) {
    for (const char* text : {
             "from,to\n7,12\n12,3\n",
             "\"\",\"from\",\"to\"\n\"1\",7,\"12\"\n\"2\",12,\"3\"\n",
             "\"from\" \"to\"\n\"1\" 7 12\n\"2\" 12 3\n",
             ",source,target,cost\n0,7,12,1.5\n1,12,3,\n",
             "u,v,key,from,to,geometry\n7,12,0,12,7,\"LINESTRING (1 2, 3 4)\"\n12,3,0,3,12,\n",
             "gid,source_osm,target_osm,source,target\n1,70,120,7,12\n2,120,30,12,3\n",
             " id | source | target\n----+--------+-------\n  1 |      7 |     12\n  2 |     12 |      3\n(2 rows)\n",
             "id source target\n-- ------ ------\n 1      7     12\n 2     12      3\n(2 rows)\n",
             "source target\n------ ------\n     7     12\n    12      3\n(2 rows)\n",
             "\"from\",\"to\",\"km\"\n\"1\",7,12,\n\"2\",12,3,4\n",
             "from,to,address\n7,12,\"1 Elm St\nSpringfield, IL\"\n12,3,\n",
             "<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n~\tinit_node\tterm_node\t;\n\t7\t12\t;\n\t12\t3\t;\n",
             "~ Town\n<NUMBER OF LINKS> 2\t\n<ORIGINAL HEADER>~ \tTail\tHead\t;\n\t7 \t12 \t9\t;\n~ a bridge\n12 3;\n",
             "link_id,to_node_id,from_node_id\n1,12,7\n2,3,12\n",
             "\xef\xbb\xbfsep=;\r\nRoads from A to B;;\r\n;;\r\nTail;Head;km\r\n7;12;1,5\r\n;;\r\n12;3;2,5\r\n",
             "cost\tsource\ttarget\n5\t7\t12\n5\t12\t3\n",
             "part,node1,node2\na,7,12\npart,node1,node2\nb,12,3",
             "# A graph\n# FromNodeId\tToNodeId\n7\t12\n12\t3\n",
             "# from to\n7 12\n12 3\n",
             "7,12\n12,3\n",
             "% a list\n7 12\n12 3\n",
         }) {
        EXPECT_EQ(read(text), path) << text;
        EXPECT_THAT(table.warnings, IsEmpty()) << text;
    }
}

TEST_F(EdgeTables, WithoutAHeaderLoseNoRow) {
    EXPECT_EQ(read("node1,node2\nnode2,node3\n"), (EdgesByIds{{"node1", "node2"}, {"node2", "node3"}}));
    EXPECT_EQ(read("n1 n2\nn2 n3\n"), (EdgesByIds{{"n1", "n2"}, {"n2", "n3"}}));
    EXPECT_EQ(read("t,u\nu,v\n"), (EdgesByIds{{"t", "u"}, {"u", "v"}}));
    EXPECT_EQ(read("u,v\nu,v\n"), (EdgesByIds{{"u", "v"}}));
}

TEST_F(EdgeTables, AreNotWhatIsValidMetis) {
    const char* triangle = "converted from x to y\n3 3\n2 3\n1 3\n1 2\n";
    EXPECT_FALSE(read_graph(folder.write("g", triangle)).table);
    EXPECT_THAT(refusal("9 2\n2 3\n"), HasSubstr("a list of edges, say --edge-columns 1,2"));
}

TEST_F(EdgeTables, KeepIdsAsTheyAreSpelt) {
    read("from,to\n007, 7 \n9007199254740993,9007199254740992\n\"a, \"\"b\"\"\",\" c \"\nK\xf6ln,Na\n");
    const Order order{7, 6, 5, 4, 3, 2, 1, 0};
    const std::string text = encode_id_order(order, table.ids);
    EXPECT_EQ(text, "Na\nKöln\n c \na, \"b\"\n9007199254740992\n9007199254740993\n7\n007\n");
    EXPECT_EQ(decode_id_order(text, "o", table.ids), order);
    EXPECT_THAT(table.warnings, IsEmpty());
    EXPECT_EQ(as_csv_field(table.ids[4]), "\"a, \"\"b\"\"\"");
}

TEST_F(EdgeTables, WarnOfIdsThatAProgramTookForNumbers) {
    for (const auto& [row, warning] :
         std::map<std::string, std::string>{{"1e+05,100000", "'1e+05' and '100000' are taken as two nodes"},
                                            {"12,12.0", "'12.0' and '12'"},
                                            {"1,1.23457E+11", "rounded ids"},
                                            {"\"NA\",\"ZA\"", "'NA' is taken as a node"}}) {
        EXPECT_EQ(read("from,to\n" + row).size(), 1U);
        EXPECT_THAT(table.warnings, ElementsAre(HasSubstr(warning)));
    }
}

TEST_F(EdgeTables, TakeNoRowOfUnitsOrTotalsSilently) {
    EXPECT_THAT(refusal("id,from,to\n1,1,2\n2,2,3\nTotal,4,5\n"), HasSubstr("t:4: this looks like a row of totals"));
    EXPECT_THAT(refusal("from,to,km\n-,-,km\n1,2,3\n"), HasSubstr("t:2: an end is missing"));
    read("from,to\n[id],[id]\n1,2\n3,4\n5,6\n7,8\n9,10\n");
    EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("'[id]' is taken as a node")));
}

TEST_F(EdgeTables, RefuseABadRowByItsLine) {
    for (const auto& [row, cause] :
         std::map<std::string, std::string>{{"3,", "an end is missing, since column 'to' is empty"},
                                            {"3", "an end is missing"},
                                            {"\" \",3", "an end is missing"},
                                            {"NA,3", "an end is missing, since column 'from' holds 'NA'"},
                                            {"3,\\N", "an end is missing"},
                                            {"1,000,3", "this row has 3 fields instead of 2"},
                                            {"\"a\nb\",3", "an id has a line break"},
                                            {std::string(kLongestId + 1, 'x') + ",3", "an id is longer"}}) {
        EXPECT_THAT(refusal("from,to\n1,2\n\n" + row + "\n4,5\n"), HasSubstr("t:4: " + cause));
    }
    EXPECT_THAT(refusal("1\n2,3\n3,4\n"), HasSubstr("t:1: an end is missing"));
    EXPECT_THAT(refusal("from,to\n"), HasSubstr("no rows"));
}

TEST_F(EdgeTables, WithUnclearColumnsListThemAndTakeAnOption) {
    EXPECT_THAT(refusal("from,to,source,target\n1,2,7,12\n"),
                AllOf(HasSubstr("The columns are 'from', 'to', 'source', 'target'"), HasSubstr("--edge-columns")));
    const std::string unknown = "km;Hier;Dort\n1;7;12\n1;12;3\n";
    EXPECT_THAT(refusal(unknown), HasSubstr("The columns are 'km', 'Hier', 'Dort'"));
    columns = {"hier", "Dort"};
    EXPECT_EQ(read(unknown), path);
    EXPECT_THAT(refusal("from,to\n1,2\n"), HasSubstr("there is no column 'hier'"));
    columns = {"2", "3"};
    EXPECT_EQ(read(unknown), path);
    EXPECT_EQ(read("1 7 12\n1 12 3\n"), path);
}

TEST_F(EdgeTables, WithNumberedColumnsNeverTakeTheIndexForNodes) {
    const std::string indexed = ",0,1\n0,7,12\n1,12,3\n";
    for (const std::vector<std::string>& given : {std::vector<std::string>{"0", "1"}, {"2", "3"}}) {
        columns = given;
        EXPECT_EQ(read(indexed), path);
        EXPECT_THAT(table.summary, HasSubstr("columns '0' and '1'"));
    }
    columns = {"1", "2"};
    EXPECT_THAT(refusal(indexed), HasSubstr("--edge-columns 2,3"));
    columns = {"0", "1"};
    EXPECT_THAT(refusal("5,6\n0,1\n1,5\n"), HasSubstr("columns count from 1"));
}

TEST_F(EdgeTables, WarnOfAFirstRowThatMayBeAHeaderUntilTheyAreTold) {
    const std::string numbered = "0,1\n7,12\n12,3\n";
    EXPECT_EQ(read(numbered).size(), 3U);
    EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("--edge-header yes")));
    has_header = true;
    EXPECT_EQ(read(numbered), path);
    has_header = false;
    EXPECT_EQ(read(numbered).size(), 3U);
    EXPECT_THAT(table.warnings, IsEmpty());
    EXPECT_EQ(read("a,b\nu,v\n").size(), 2U);

    has_header.reset();
    columns = {"1", "2"};
    EXPECT_EQ(read("Hier,Dort\na,b\nb,c\n").size(), 3U);
    EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("--edge-header yes")));
}

TEST_F(EdgeTables, SayWhenTheyTakeAFieldForTheRowsName) {
    for (const char* text : {"from,to,cost\n1,7,12,1.5\n2,12,3,2\n", "from to\ne4 7 12\ne9 12 3\n"}) {
        EXPECT_EQ(read(text), path) << text;
        EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("taken for its name")));
    }
    for (const char* text : {"from,to\na,b,5\nb,c,7\n", "from,to\n1,2,5\n1,3,7\n"})
        EXPECT_THAT(refusal(text), HasSubstr("t:2: this row has 3 fields instead of 2"));
}

TEST_F(EdgeTables, NameTheLineOfAQuoteThatSwallowsRows) {
    EXPECT_EQ(read("name,from,to\n5\" pipe,7,12\n\"Old road,c,d\ny,d,e\nNew road\",12,3\n"), path);
    EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("a quote opens in line 3 and closes in line 5")));
    EXPECT_EQ(read("from,to,name\n7,12,\"Old road\nd,e,6\"\n12,3,\n"), path);
    EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("a quote opens in line 2")));
}

TEST_F(EdgeTables, OfOtherFormatsAreToldWhatIsWrong) {
    read("<NUMBER OF LINKS> 3\n7 12 ;\n12 3 ;\n");
    EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("states 3 links, but has 2")));
    EXPECT_THAT(refusal("<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 5.0;\n"), HasSubstr("NAME_net.tntp"));
    EXPECT_THAT(refusal("<?xml version='1.0'?>\n<graphml><graph/></graphml>"),
                AllOf(HasSubstr("this is GraphML"), HasSubstr("roadcut.cch_order(G)")));
    EXPECT_THAT(refusal("<Error><Code>AccessDenied</Code></Error>"), HasSubstr("failed download"));
    EXPECT_THAT(refusal("name source target\n---- ------ ------\nA St      7     12\n(1 row)\n"),
                HasSubstr("psql --csv"));
}

TEST_F(EdgeTables, NameTheLimitOfATitle) {
    std::string title;
    for (int line = 0; line < 198; ++line) title += "A line of the licence\n";
    EXPECT_EQ(read(title + "from;to\n7;12\n12;3\n"), path);
    EXPECT_THAT(refusal(title + title + "from;to\n7;12\n12;3\n"), HasSubstr("limit of 200 lines or 1 MiB"));
    EXPECT_THAT(refusal(std::string(1U << 20U, 'x') + "\nfrom;to\n7;12\n"), HasSubstr("limit of 200 lines or 1 MiB"));
}

TEST_F(EdgeTables, GiveLengthsForBothDirections) {
    const auto weights = [&](const std::string& rows, const std::string& name = "") {
        return read_directed_graph(folder.write("t", "from;to;Length;x\n" + rows),
                                   {.weights = true, .weight_name = name})
            .weight;
    };
    EXPECT_THAT(weights("a;b;5;1\nb;c;-1;2\n"), ElementsAre(5U, UINT32_MAX, 5U, UINT32_MAX));
    EXPECT_THAT(weights("a;b;0,5;1\nb;c;2;2\n"),
                ElementsAre(250'000'000U, 1'000'000'000U, 250'000'000U, 1'000'000'000U));
    EXPECT_THAT(weights("a;b;5;1\nb;c;far;2\n"), IsEmpty());
    EXPECT_THAT(weights("a;b;5;1\n", "x"), ElementsAre(1U, 1U));
    EXPECT_THAT(refusal_of([&] { weights("a;b;5;far\n", "x"); }), HasSubstr("t:2: expected a number"));
}

TEST_F(EdgeTables, HaveOrdersThatNameEachIdOnce) {
    read("from,to\n01,b\nb,c\n");
    const auto refused = [&](const char* text) { return refusal_of([&] { decode_id_order(text, "o", table.ids); }); };
    EXPECT_THAT(decode_id_order("\"c\"\r\n b\r\n\r\n01", "o", table.ids), ElementsAre(2U, 1U, 0U));
    EXPECT_THAT(refused("c\n1\nb\n"), AllOf(HasSubstr("o:2: the graph has no node '1'"), HasSubstr("leading zeros")));
    EXPECT_THAT(refused("c\nb\nc\n"), HasSubstr("o:3: 'c' occurs twice, first on line 1"));
    EXPECT_THAT(refused("c\n01\n"), HasSubstr("lacks 1 of the graph's 3 nodes, such as 'b'"));
}

TEST(IdIndexes, NumberIdsAsAMapDoes) {
    IdIndex index;
    std::map<std::string, std::size_t> numbers;
    Random random(1);
    for (int i = 0; i < 20'000; ++i) {
        const std::string id = std::to_string(random.below(10'000));
        ASSERT_EQ(index.find(id).has_value(), numbers.contains(id));
        const std::uint32_t number = index.add(id);
        ASSERT_EQ(number, numbers.emplace(id, numbers.size()).first->second);
        ASSERT_EQ(index[number], id);
    }
}

}  // namespace
}  // namespace roadcut::testing
