#include <gmock/gmock.h>

#include "pipeline/formats/graph_file.h"
#include "tests/support/graph_files.h"

namespace roadcut::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

/// A file's bytes, and how the message goes on after the folder.
using RefusedContents = std::vector<std::pair<std::string, std::string>>;

class BrokenGraph : public ::testing::Test {
  protected:
    std::string refusal(const std::string& name) {
        return refusal_of([&] {
            read_graph(folder / name, {.coordinates = true, .weights = true});
            read_directed_graph(folder / name, {.turns = is_directory(folder / name), .weights = true});
        });
    }

    void expect_refused(const std::string& graph, const std::string& file, const RefusedContents& cases) {
        for (const auto& [bytes, message] : cases) {
            folder.write(file, bytes);
            EXPECT_THAT(refusal(graph), StartsWith((folder / file).string() + message));
        }
    }

    /// Spoils one vector of a sound folder: a path of three nodes with one forbidden U-turn.
    void expect_vector_refused(const std::string& vector, const RefusedContents& cases) {
        write_graph_folder(folder, "g", {0, 1, 3, 4}, {1, 0, 2, 1});
        for (const char* name : {"g/latitude", "g/longitude"}) folder.write(name, raw_bytes<float>({1, 2, 3}));
        folder.write("g/travel_time", raw_bytes({1, 1, 1, 1}));
        folder.write("g/forbidden_turn_from_arc", raw_bytes({0}));
        folder.write("g/forbidden_turn_to_arc", raw_bytes({1}));
        ASSERT_EQ(refusal("g"), refusal_of([] {}));
        expect_refused("g", "g/" + vector, cases);
    }

    TemporaryFolder folder;
};

TEST_F(BrokenGraph, AHeaderThatDisagreesWithTheBodyIsRefused) {
    expect_refused("g", "g",
                   {{"3 1\n2\n1\n", ":3: the file ends after 2 of the 3 nodes"},
                    {"2 1\n2\n1\n1\n", ":4: there are more than the 2 nodes"},
                    {"%\n3 4\n2\n1 3\n2\n", ":2: the header promises 4 edges"},
                    {"3 1\n2\n1 3\n2\n", ":1: the header promises 1 edges"},
                    {"2 1 1\n2\n1\n", ":2: expected an edge weight"},
                    {"2 1 10\n1 2\n\n", ":3: expected a node weight"},
                    {"2 1 2\n2\n1\n", ":1: expected a METIS weight format"},
                    {"2 1 1 2\n2 1\n1 1\n", ":1: the header counts node weights"},
                    {"p sp 2 2\na 1 2 3\n", ":2: the file ends after 1 of the 2 arcs"},
                    {"p tw 3 1\n1 2\n2 3\n", ":3: there are more than the 1 edges"},
                    {"p sp 2 1\ne 1 2\n", ":2: expected an arc"},
                    {"p max 2 1\n", ":1: expected sp, edge"}});
}

TEST_F(BrokenGraph, AHeaderThatPromisesBillionsIsRefused) {
    expect_refused("g", "g",
                   {{"4000000000 1\n2\n1\n", ":1: expected a number of nodes"},
                    {"2000000000 1000000000\n2\n1\n", ":3: the file ends after 2 of"},
                    {"18446744073709551618 1\n2\n1\n", ":1: expected a number of nodes"},
                    {"2 1 10 2000000000\n1 2\n1 1\n", ":2: expected a node weight"},
                    {"p sp 4000000000 1\na 1 2 3\n", ":1: expected a number of nodes"},
                    {"p tw 2000000000 1\n1 2\n", ":1: the header promises 2,000,000,000 nodes"},
                    {"p sp 2000000000 2000000000\na 1 2 3\n", ":2: the file ends after 1 of"}});
}

TEST_F(BrokenGraph, IdsAndWeightsOutOfRangeAreRefused) {
    expect_refused("g", "g",
                   {{"2 1\n1\n0\n", ":3: expected a node id from 1 to 2, found '0'"},
                    {"2 1\r\n3\r\n1\r\n", ":2: expected a node id from 1 to 2, found '3'"},
                    {"2 1\n-2\n1\n", ":2: expected a node id"},
                    {"2 1\n2.5\n1\n", ":2: expected a node id"},
                    {"2 1\n4294967298\n1\n", ":2: expected a node id"},
                    {"2 1 1\n2 4294967296\n1 1\n", ":2: expected an edge weight"},
                    {"p sp 2 1\na 1 3 1\n", ":2: expected a node id"},
                    {"p sp 2 1\na 1 2 -1\n", ":2: expected a weight"},
                    {"p sp 2 1\na 1 2\n", ":2: expected a weight, found the end of the line"},
                    {"p tw 2 1\n1 2 3\n", ":2: expected the end of the line, found '3'"}});
}

TEST_F(BrokenGraph, OtherKindsOfFileAreNamed) {
    expect_refused("g", "g",
                   {{"", ":1: the file is empty"},
                    {"c only\nc comments\n", ":2: the file is empty"},
                    {"<!DOCTYPE html>", ": this is an HTML page"},
                    {"\3757zXZ", ": this is packed with xz"},
                    {std::string("\0\0\0\r\n\tOSMHeader", 15), ": this is an OSM extract"},
                    {"p aux sp co 2\n", ":1: this holds coordinates"},
                    {"\x1b[2J graph", ":1: expected the header of a METIS"}});
    EXPECT_THAT(refusal("g"), HasSubstr("found '\\x1b[2J'"));
    EXPECT_THAT(refusal("absent"), HasSubstr("absent: cannot read: No such file"));
}

TEST_F(BrokenGraph, CoordinatesThatDoNotFitAreRefused) {
    folder.write("g.gr", "p sp 2 1\na 1 2 3\n");
    expect_refused("g.gr", "g.co",
                   {{"p aux sp co 3\n", ":1: these are the coordinates of 3 nodes"},
                    {"p aux sp co 2\nv 1 0 0\n", ":2: the file ends after 1 of 2 nodes"},
                    {"p aux sp co 2\nv 1 0 0\nv 1 0 0\n", ":3: node 1 has a position already"},
                    {"p aux sp co 2\nv 3 0 0\n", ":2: expected a node id"},
                    {"p aux sp co 2\nv 1 nan 0\n", ":2: expected a longitude"}});
}

TEST_F(BrokenGraph, VectorsThatDisagreeAreRefused) {
    expect_vector_refused("first_out", {{"", ": it does not begin with 0"},
                                        {raw_bytes({1, 1, 3, 4}), ": it does not begin with 0"},
                                        {raw_bytes({0, 3, 1, 4}), ": entry 2 is smaller"},
                                        {raw_bytes({0, 4'000'000'000}), ": it promises more than"},
                                        {raw_bytes({0, 1, 3, 4}) + "x", ": its 17 bytes"}});
    expect_vector_refused("head", {{raw_bytes({1, 0, 2}), ": it has 3 values for 4 arcs"},
                                   {raw_bytes({1, 0, 3, 1}), ": entry 2 is 3, but the graph has only 3 nodes"}});
    expect_vector_refused("longitude", {{raw_bytes<float>({1, 2}), ": it has 2 values for 3 nodes"}});
    expect_vector_refused("travel_time", {{raw_bytes({1}), ": it has 1 values for 4 arcs"}});
    expect_vector_refused("forbidden_turn_from_arc", {{raw_bytes({4}), ": entry 0 is 4"}});
    expect_vector_refused("forbidden_turn_to_arc",
                          {{"", ": it has 0 values"}, {raw_bytes({3}), ": entry 0 is arc 3, which does not start"}});
}

TEST_F(BrokenGraph, APathNearAGraphGetsAdvice) {
    write_graph_folder(folder, "car/current", {0}, {});
    EXPECT_THAT(refusal("car"), HasSubstr("name " + (folder / "car/current").string()));
    EXPECT_THAT(refusal("car/current/head"), HasSubstr("name its folder"));
}

}  // namespace
}  // namespace roadcut::testing
