#include <gtest/gtest.h>

#include "tests/osm_import/map_files.h"
#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

/// Imports two parts as one file and as two, in both orders, which must all agree.
osm::ImportResult import_both(const std::string& first, const std::string& second) {
    osm::ImportResult result = import_map(first + second);
    EXPECT_EQ(import_map(second + first).network, result.network);
    TemporaryFolder folder;
    const std::array files{folder.write("first.opl", first), folder.write("second.opl", second)};
    for (const std::size_t i : {0U, 1U}) {
        osm::ImportOptions options;
        options.extracts = {files[i]};
        EXPECT_EQ(import_file(files[1 - i], built_in("car"), options).network, result.network);
    }
    return result;
}

const std::string kOlderMap =
    "n1 v1 x0.01 y0\nn2 v1 x0.02 y0\nn3 v1 x0.03 y0\nw1 v1 Thighway=motorway Nn1,n2\nw2 v1 Thighway=motorway Nn2,n3\n";

TEST(Versions, OfANodeTheHighestCountsHoweverLarge) {
    for (const int version : {126, 127, 128, 70'000}) {
        const auto node = [](int number, const char* place) { return "n1 v" + std::to_string(number) + place; };
        const std::string older = kOlderMap + node(version, " x0.001 y0\n");
        EXPECT_EQ(import_both(older, node(version + 1, " x0.005 y0\n")).network.longitude.at(0), 0.005F) << version;
    }
}

TEST(Versions, TheSameObjectTwiceIsUsedAndCountedOnce) {
    const std::string map =
        kOlderMap + "w3 Thighway=path Nn1,n3\nr1 Ttype=restriction,restriction=no_straight_on Mw1@from,n2@via,w2@to\n";
    const osm::ImportResult twice = import_both(map, map);
    EXPECT_EQ(twice.network, import_map(map).network);
    EXPECT_EQ(twice.account, import_map(map).account);
}

TEST(Versions, TheNewestWins) {
    const osm::RoadNetwork network =
        import_both(kOlderMap, "n1 v2 x0.005 y0\nw2 v10 Thighway=motorway Nn3,n2\n").network;
    EXPECT_EQ(arcs_of(network), (Texts{"1>2", "3>2"}));
    EXPECT_EQ(network.longitude[0], 0.005F);
}

TEST(Versions, ARoadThatWasDeletedOrBecameSomethingElseIsGone) {
    for (const std::string newer : {"w2 v2 dD\n", "w2 v2 Twaterway=ditch Nn2,n3\n", "w2 v2 Thighway=path Nn2,n3\n"}) {
        const auto [network, account] = import_both(kOlderMap, newer);
        EXPECT_EQ(arcs_of(network), Texts{"1>2"}) << newer;
        EXPECT_EQ(account.road_nodes, 2U) << newer;
    }
    EXPECT_EQ(arcs_of(import_both(kOlderMap, "n3 v2 dD\n").network), Texts{"1>2"});
}

TEST(Versions, ARoadThatWasRestoredIsBack) {
    EXPECT_EQ(arcs_of(import_both(kOlderMap + "w2 v2 dD\n", "w2 v3 Thighway=motorway Nn2,n3\n").network),
              (Texts{"1>2", "2>3"}));
}

TEST(Versions, OfTwoCopiesWithoutVersionsTheOrderNeverDecides) {
    const osm::RoadNetwork network = import_both(nodes_in_a_row(1, 2) + "w1 Thighway=motorway Nn1,n2\n",
                                                 "n1 x0.011 y0\nn3 x0.03 y0\nw1 Thighway=motorway Nn1,n2,n3\n")
                                         .network;
    EXPECT_EQ(arcs_of(network), Texts{"1>3"});
}

TEST(Versions, NeighbouringExtractsJoinAtTheirBorderAndTheOlderGivesTheDate) {
    TemporaryFolder folder;
    const std::string way = "w1 Thighway=motorway Nn1,n2,n3\n";
    osm::ImportOptions options;
    options.extracts = {folder.write("west.opl", "n1 t2024-01-02T00:00:00Z x0 y0\nn2 x0.01 y0\n" + way)};
    const auto [network, account] =
        import_file(folder.write("east.opl", "n3 t2024-01-01T00:00:00Z x0.02 y0\n" + way), built_in("car"), options);
    EXPECT_EQ(arcs_of(network), Texts{"1>3"});
    EXPECT_EQ(account.map_timestamp, 1'704'067'200);
}

TEST(Versions, ConcatenatedPbfFilesAreReadWhole) {
    TemporaryFolder folder;
    const std::string bytes = recoded(folder.write("old.opl", kOlderMap), "pbf") +
                              recoded(folder.write("new.opl", "w2 v2 Thighway=motorway Nn3,n2\n"), "pbf");
    EXPECT_EQ(arcs_of(import_map(bytes).network), (Texts{"1>2", "3>2"}));
}

TEST(Versions, WhatAnEditorDeletedOrChangedOverrulesTheExtract) {
    TemporaryFolder folder;
    const std::filesystem::path edits = folder.write("edits.osm", R"(<osm version='0.6' generator='JOSM'>
        <node id='-1' action='modify' lat='0' lon='0.04'/> <node id='-2' lat='0' lon='0.05'/>
        <way id='1' version='1' action='delete'><nd ref='1'/><nd ref='2'/><tag k='highway' v='motorway'/></way>
        <way id='2' version='1' action='modify'><nd ref='3'/><nd ref='2'/><tag k='highway' v='motorway'/></way>
        <way id='-3' visible='false'><nd ref='-2'/><nd ref='-1'/><tag k='highway' v='motorway'/></way>
        <way id='-4' visible='true'><nd ref='-1'/><nd ref='-2'/><tag k='highway' v='motorway'/></way></osm>)");
    EXPECT_EQ(arcs_of(import_file(edits).network), Texts{"-1>-2"});
    osm::ImportOptions options;
    options.extracts = {edits};
    EXPECT_EQ(arcs_of(import_map(kOlderMap, built_in("car"), options).network), (Texts{"-1>-2", "3>2"}));
}

}  // namespace
}  // namespace roadcut::testing
