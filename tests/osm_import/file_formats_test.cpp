#include <gmock/gmock.h>
#include <sys/stat.h>

#include "tests/osm_import/map_files.h"
#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

using namespace std::string_literals;
using ::testing::AllOf;
using ::testing::HasSubstr;

const std::string kSampleOpl =
    "n1 x0.00001 y0\nn2 x0.00002 y0\nn3 Tbarrier=bollard x0.00003 y0\n"
    "w1 Thighway=primary Nn1,n2\nw2 Thighway=primary Nn2,n3\n"
    "r1 Ttype=restriction,restriction=no_u_turn Mw1@from,n2@via,w1@to\n";

/// The same map. Each dataset is a type, a length, an id, a zero for "no version", and then its content.
const std::string kSampleO5m =
    "\xff\xe0\x04o5m2"
    "\x10\x05\x02\x00\xc8\x01\x00"
    "\x10\x05\x02\x00\xc8\x01\x00"
    "\x10\x16\x02\x00\xc8\x01\x00\0barrier\0bollard\0"
    "\xff"
    "\x11\x16\x02\x00\x02\x02\x02\0highway\0primary\0"
    "\x11\x06\x02\x00\x02\x00\x02\x01"
    "\xff"
    "\x12\x41\x02\x00\x15\x02\0"
    "1from\0\x04\0"
    "0via\0\x00\0"
    "1to\0\0type\0restriction\0\0restriction\0no_u_turn\0"
    "\xfe"s;

std::string as_utf16(std::string_view ascii, bool big_endian) {
    std::string wide;
    for (const char letter : ascii) wide += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
    return wide;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

class OsmFiles : public ::testing::Test {
  protected:
    std::string sample_as(const std::string& format) {
        return recoded(folder_.write("sample.opl", kSampleOpl), format);
    }
    std::string refusal(const std::string& name, const std::string& bytes) {
        return refusal_of(folder_.write(name, bytes));
    }

    void expect_sample(const std::string& bytes) {
        static const osm::RoadNetwork expected = import_map(kSampleOpl).network;
        ASSERT_EQ(turns_of(expected), Texts{"1>2>1"});
        EXPECT_EQ(import_map(bytes).network, expected) << bytes;
    }

    TemporaryFolder folder_;
};

TEST_F(OsmFiles, EveryFormatGivesOneGraphPlainOrPackedInOneStreamOrSeveral) {
    for (const std::string& bytes :
         {kSampleOpl, kSampleO5m, sample_as("xml"), sample_as("pbf"), sample_as("pbf,pbf_compression=lz4"),
          sample_as("pbf,pbf_compression=none,pbf_dense_nodes=false,add_metadata=false")}) {
        expect_sample(bytes);
        for (const auto pack : {gzipped, bzipped}) {
            expect_sample(pack(bytes));
            expect_sample(pack(bytes.substr(0, 40)) + pack("") + pack(bytes.substr(40)));
        }
    }
}

TEST_F(OsmFiles, LocationsOnWaysDoWithoutNodes) {
    const std::filesystem::path file = folder_.write("ways.opl", "w1 Thighway=primary Nn1x0.01y0,n2x0.02y0\n");
    for (const std::string format : {"opl", "xml", "pbf"}) {
        EXPECT_EQ(import_map(recoded(file, format + ",locations_on_ways=true")).network,
                  import_map(nodes_in_a_row(1, 2) + "w1 Thighway=primary Nn1,n2\n").network)
            << format;
    }
}

TEST_F(OsmFiles, TextIsReadHoweverItWasSaved) {
    for (const std::string& text : {kSampleOpl, sample_as("xml")}) {
        expect_sample("\xef\xbb\xbf" + text);
        expect_sample("\xff\xfe" + as_utf16(text, false));
        expect_sample("\xfe\xff" + as_utf16(text, true));
        expect_sample(as_utf16(text, false));
        expect_sample(replaced(text, "\n", "\r\n"));
        expect_sample(replaced(text, "\n", "\r"));
        expect_sample("\n  " + text + "\n\n");
        expect_sample(text.substr(0, text.size() - 1));
    }
    expect_sample(
        replaced(replaced(sample_as("xml"), "UTF-8", "windows-1252"), "</osm>", "<note>\x80 \xe9</note></osm>"));
}

TEST_F(OsmFiles, WhatOverpassAddsIsUnderstood) {
    const std::string answer = R"(<osm version="0.6"><note>ODbL</note><meta osm_base="2024-01-01T00:00:00Z"/>
        <way id="1"><center lat="0" lon="0"/><nd ref="1" lat="0" lon="1"/><tag k="highway" v="motorway"/><nd ref="2" lat="0" lon="2"/></way>
        <relation id="1"><member type="way" ref="1" role=""><nd lat="0" lon="1"/></member></relation>)";
    const auto [network, account] = import_map(answer + "</osm>");
    EXPECT_EQ(arcs_of(network), Texts{"1>2"});
    EXPECT_EQ(account.map_timestamp, 1'704'067'200);
    EXPECT_THAT(refusal_of_map(answer + "<remark> runtime error: Query timed out </remark></osm>"),
                HasSubstr("Query timed out"));
}

TEST_F(OsmFiles, TheContentDecidesAndNotTheSuffix) {
    EXPECT_EQ(refusal("map.osm.pbf", sample_as("xml")), "imported");
    EXPECT_EQ(refusal("MAP.OSM.PBF", sample_as("pbf")), "imported");
    EXPECT_EQ(refusal("map.osm.bz2", gzipped(kSampleO5m)), "imported");
    EXPECT_EQ(refusal("osh.osc.osm", kSampleOpl), "imported");
}

TEST_F(OsmFiles, HistoryAndChangeFilesAreRefusedWithTheRemedy) {
    EXPECT_THAT(refusal("map.osm.pbf", sample_as("pbf,history=true")), HasSubstr("osmium time-filter"));
    EXPECT_THAT(refusal("map.OSH.gz", gzipped(sample_as("xml"))), HasSubstr("osmium time-filter"));
    EXPECT_THAT(refusal("map.osh.pbf", sample_as("pbf")), HasSubstr("osmium time-filter"));
    EXPECT_THAT(refusal("map.osc", sample_as("xml")), HasSubstr("osmium apply-changes"));
    EXPECT_THAT(refusal("map.osm", sample_as("osc")), HasSubstr("osmium apply-changes"));
    EXPECT_THAT(refusal("map.o5m", replaced(kSampleO5m, "o5m2", "o5c2")), HasSubstr("osmium apply-changes"));
}

TEST_F(OsmFiles, AFileThatIsCutShortIsRefusedByName) {
    for (const std::string& bytes :
         {sample_as("pbf"), sample_as("xml"), kSampleO5m, gzipped(kSampleOpl), bzipped(kSampleOpl)}) {
        for (const std::size_t missing : {2U, 9U, 30U}) {
            EXPECT_THAT(refusal("cut.osm", bytes.substr(0, bytes.size() - missing)),
                        AllOf(HasSubstr("cut.osm: "), HasSubstr("cut short")));
        }
    }
    EXPECT_THAT(refusal("cut.osm", sample_as("pbf") + "\0\0"s), HasSubstr("cut short"));
}

TEST_F(OsmFiles, AnyDamagedByteGivesAGraphOrAnErrorThatNamesTheFile) {
    for (const std::string& intact :
         {sample_as("pbf"), sample_as("pbf,pbf_compression=none"), kSampleO5m, kSampleOpl}) {
        for (std::size_t i = 0; i < intact.size(); ++i) {
            std::string bytes = intact;
            bytes[i] = static_cast<char>(bytes[i] ^ (1 << (i % 8)));
            EXPECT_THAT(refusal("damaged", bytes), ::testing::AnyOf("imported", HasSubstr("damaged: "))) << i;
        }
    }
}

TEST_F(OsmFiles, AZeroByteInATagIsDamage) {
    const std::string bytes = replaced(sample_as("pbf,pbf_compression=none"), "primary", "pri\0ary"s);
    EXPECT_THAT(refusal("map.osm.pbf", bytes), HasSubstr("has a zero byte"));
}

TEST_F(OsmFiles, SpacesAroundAValueMeanTheSameInEveryFormat) {
    const std::string map = nodes_in_a_row(1, 2) + "w1 Thighway=primary,oneway=yes%20% Nn1,n2\n";
    for (const std::string format : {"opl", "xml", "pbf"}) {
        const std::string bytes = recoded(folder_.write("spaces.opl", map), format);
        EXPECT_EQ(arcs_of(import_map(bytes).network), Texts{"1>2"}) << format;
        EXPECT_EQ(arcs_of(import_map(bytes, built_in("routingkit-car")).network), (Texts{"1>2", "2>1"})) << format;
    }
}

TEST_F(OsmFiles, WhatIsNoMapIsCalledWhatItIs) {
    EXPECT_THAT(refusal("a.osm.pbf", "<!DOCTYPE html>\n<html><h1>404</h1></html>"),
                HasSubstr("a.osm.pbf: this is an HTML page"));
    EXPECT_THAT(refusal("a.osm.pbf", ""), HasSubstr("the file is empty"));
    EXPECT_THAT(refusal("a.osm.pbf", "PK\x03\x04 and so on"), HasSubstr("zip archive"));
    EXPECT_THAT(refusal("a.osm.pbf", "{\"features\": []}"), HasSubstr("not an OSM file"));
    EXPECT_THAT(refusal("a.json", "{\"elements\": []}"), AllOf(HasSubstr("Overpass JSON"), HasSubstr("[out:xml]")));
    EXPECT_THAT(refusal("a.opl", "n1 x0 y0\r\nn2 xabc y0\r\n"), HasSubstr("line 2: "));
    EXPECT_THAT(refusal("a.osm", "\n<osm version='0.6'>\n<node id='1' lat='47,1' lon='9'/></osm>"),
                AllOf(HasSubstr("line 3: "), HasSubstr(",1")));
}

TEST_F(OsmFiles, OnlyRegularFilesAreOpened) {
    ASSERT_EQ(mkfifo((folder_ / "pipe").c_str(), 0600), 0);
    EXPECT_THAT(refusal_of(folder_ / "pipe"), HasSubstr("pipe or a device"));
    EXPECT_THAT(refusal_of("-"), HasSubstr("pipe or a device"));
    EXPECT_THAT(refusal_of(""), HasSubstr("is empty"));
    EXPECT_THAT(refusal_of(folder_.path()), HasSubstr("is a folder"));
    EXPECT_THAT(refusal_of(folder_ / "none.pbf"), HasSubstr("none.pbf: cannot open: No such file"));
    // The address has no host, so not even a faulty importer could reach one.
    EXPECT_THAT(refusal_of("http://"), HasSubstr("this is an address"));
    EXPECT_THAT(refusal_of("file:" + folder_.write("map.o5m", kSampleO5m).string()), HasSubstr("this is an address"));
}

TEST_F(OsmFiles, AFileThatChangesDuringTheImportIsRefused) {
    osm::ImportOptions options;
    options.progress = [&](double /*share*/) { folder_.write("map.opl", kSampleOpl + "\n"); };
    EXPECT_THAT(refusal_of(folder_.write("map.opl", kSampleOpl), built_in("car"), options),
                HasSubstr("changed while it was read"));
}

}  // namespace
}  // namespace roadcut::testing
