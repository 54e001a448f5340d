#include <gmock/gmock.h>

#include <string>

#include "osm_import/read/limits.h"
#include "osm_import/read/values.h"
#include "tests/osm_import/map_files.h"
#include "tests/osm_import/small_map.h"

namespace roadcut::testing {
namespace {

using namespace std::string_literals;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr std::int64_t kNewYear2024 = 1'704'067'200;

std::string road_in_xml(const std::string& attributes = {}, const std::string& after = {}) {
    return "<osm version='0.6'><node id='1' lat='0' lon='0.01'/><node id='2' lat='0' lon='0.02'/><way id='1' " +
           attributes + "><nd ref='1'/><nd ref='2'/><tag k='highway' v='motorway'/></way>" + after + "</osm>";
}

std::string road_in_opl(const std::string& fields = {}, const std::string& more_tags = {}) {
    return nodes_in_a_row(1, 2) + "w1 " + fields + " Thighway=motorway" + more_tags + " Nn1,n2\n";
}

std::string repeated(const std::string& text, std::size_t times) {
    std::string all;
    for (std::size_t i = 0; i < times; ++i) all += text;
    return all;
}

/// A small gzipped file in which about a gigabyte of `filler` follows the start.
std::string endless(const std::string& start, const std::string& filler) {
    return gzipped(start) + repeated(gzipped(repeated(repeated(filler, 1024), 1024 / filler.size())), 1000);
}

auto is_refusal_by(const std::string& cause) { return AllOf(HasSubstr(cause), Not(HasSubstr("damaged"))); }

TEST(TextFormats, CoordinatesMayBeSpeltAsAnyDecimalNumber) {
    for (const char* text : {"47.1", "+47.1", "4.71E+1", "4.71e1", "471e-1", "047.10", ".471e2", "47.09999995",
                             "47.100000000000001421085471520200371742248535", "0.00000000000471e+13"}) {
        EXPECT_EQ(osm::parse_coordinate(text), 471'000'000) << text;
        const std::string opl = "n1 x0 y"s + text + "\nn2 x-1 y47\nw1 Thighway=motorway Nn1,n2\n";
        EXPECT_EQ(import_map(opl).network.latitude[0], 47.1F) << text;
    }
    EXPECT_EQ(osm::parse_coordinate("-0.00000005"), -1);
    EXPECT_EQ(osm::parse_coordinate("9."), 90'000'000);
    EXPECT_EQ(osm::parse_coordinate("1e-999999"), 0);
    for (const char* text : {"", "-", ".", "1e", "1,5", "1 2", "nan", "1e999999", "--1"}) {
        EXPECT_EQ(osm::parse_coordinate(text), std::nullopt) << text;
    }
    const std::string node = "<node id='2' version='2' lat='-4.71E+1' lon='1.0E-4'/>";
    EXPECT_EQ(import_map(road_in_xml("", node)).network.latitude[1], -47.1F);
}

TEST(TextFormats, EverySpellingOfATimeDatesTheMap) {
    for (const std::string time :
         {"2024-01-01T00:00:00Z", "2024-01-01T00:00:00.000Z", "2024-01-01T00:00:00+00:00", "2024-01-01T00:00:00",
          "2024-01-01T05:30:00.5+0530", "2023-12-31T23:00-01", "2024-01-01T00\\:00\\:00Z", "2024-01-01"}) {
        EXPECT_EQ(import_map(road_in_xml("timestamp='" + time + "'")).account.map_timestamp, kNewYear2024) << time;
        EXPECT_EQ(import_map(road_in_opl("t" + time)).account.map_timestamp, kNewYear2024) << time;
    }
    EXPECT_EQ(osm::parse_utc("2024-01-01 00:00:00 UTC"), kNewYear2024);
}

TEST(TextFormats, ATimeThatStandsForUnknownDatesNothing) {
    for (const std::string time : {"1969-12-31T23:59:59Z", "1970-01-01T00:00:00Z", "0001-01-01T00:00:00Z",
                                   "2106-02-07T06:28:15Z", "9999-12-31T23:59:59Z", "2024-02-30T00:00:00Z"}) {
        EXPECT_EQ(import_map(road_in_xml("version='-1' timestamp='" + time + "'")).account.map_timestamp, std::nullopt);
        EXPECT_EQ(import_map(road_in_opl("v-1 c-1 i-1 t" + time)).account.map_timestamp, std::nullopt) << time;
    }
}

TEST(TextFormats, LongTagsAndStrayLatin1AreRead) {
    for (const std::string& name : {std::string(70'000, 'x'), repeated("x%e9%", 1000),
                                    "Stra\xdf"
                                    "e"s}) {
        EXPECT_EQ(arcs_of(import_map(road_in_opl("", ",name=" + name + ",oneway=-1")).network), Texts{"2>1"});
        const std::string node = "<node id='3' lat='0' lon='0'><tag k='name' v='" + name + "'/></node>";
        EXPECT_EQ(arcs_of(import_map(road_in_xml("", node)).network), Texts{"1>2"});
    }
}

TEST(TextFormats, AnAnswerThatBreaksOffIsRefusedInTheServersWords) {
    EXPECT_THAT(refusal_of_map(road_in_xml("", "<error>\n No more memory</error>")), is_refusal_by("(No more memory)"));
    EXPECT_THAT(refusal_of_map(road_in_xml("", "<way id='2'><error>Late</error></way>")), is_refusal_by("(Late)"));
    EXPECT_THAT(refusal_of_map(road_in_xml("", "<error/>")), is_refusal_by("the server gave up"));
    EXPECT_LT(refusal_of_map(road_in_xml("", "<error>" + std::string(99'999, 'x') + "</error>")).size(), 600U);
    EXPECT_EQ(refusal_of_map(road_in_xml("", "<remark>runtime remark: all is well</remark>")), "imported");
}

TEST(TextFormats, NoPartOfAFileIsPassedOverInSilence) {
    for (const std::string type :
         {"<!DOCTYPE osm [<!ENTITY more SYSTEM 'more.osm'>]>", "<!DOCTYPE osm SYSTEM 'a.dtd'>"}) {
        EXPECT_THAT(refusal_of_map(type + road_in_xml("", "&more;")), is_refusal_by("external XML entities"));
    }
    EXPECT_THAT(refusal_of_map(road_in_xml() + road_in_xml()), is_refusal_by("give them one by one"));
    EXPECT_THAT(refusal_of_map(road_in_opl() + "\0\0\0w2 Thighway=motorway Nn2,n1\n"s),
                HasSubstr("line 4: it has a zero"));
    EXPECT_THAT(refusal_of_map(road_in_opl() + "w2 thighway=motorway Nn2,n1\n"), HasSubstr("damaged file: line 4"));
    const std::string second = gzipped("w2 Thighway=motorway Nn2,n1\n");
    EXPECT_THAT(refusal_of_map(gzipped(road_in_opl()) + "X" + second.substr(1)), HasSubstr("gzip data is damaged"));
    EXPECT_EQ(arcs_of(import_map(bzipped(road_in_opl()) + std::string(512, '\0')).network), Texts{"1>2"});
}

TEST(TextFormats, OversizedInputIsRefusedByItsLimit) {
    const std::string root = "<osm version='0.6'>";
    EXPECT_THAT(refusal_of_map(endless(root + "<node id='", "1")), is_refusal_by("limit of 4 MiB"));
    EXPECT_THAT(refusal_of_map(endless(root + "<!--", "x")), is_refusal_by("limit of 4 MiB"));
    EXPECT_THAT(refusal_of_map(endless("<!DOCTYPE osm [", "<!ENTITY a 'bc'>")), is_refusal_by("limit of 4 MiB"));
    EXPECT_THAT(refusal_of_map(endless(root, "<ab>")), is_refusal_by("deeper than the limit of 100"));
    EXPECT_THAT(refusal_of_map(endless(root + "<way id='1'>", "<nd ref='12345'/>")), is_refusal_by("1000000 parts"));
    EXPECT_THAT(refusal_of_map(endless(root + "<way id='1'>", "<tag v='" + std::string(1000, 'x') + "'/>")),
                is_refusal_by("16 MiB of text"));
    EXPECT_THAT(refusal_of_map(endless("w1 Nn1", ",n22")), is_refusal_by("line 1 is longer than the limit of 16 MiB"));
    EXPECT_THAT(refusal_of_map(endless("\xff\xe0\x04o5m2\x11\xff\xff\xff\x7f", "\x01")),
                is_refusal_by("limit of 4 MiB"));
}

TEST(TextFormats, WhatIsLargeButWithinTheLimitsIsRead) {
    const std::string large = "<!--" + std::string(osm::kMaxXmlMarkupBytes - 100, 'x') + "-->";
    const std::string deep = repeated("<a>", osm::kMaxXmlDepth - 1) + repeated("</a>", osm::kMaxXmlDepth - 1);
    EXPECT_EQ(refusal_of_map(road_in_xml("", large + large + deep)), "imported");
    const std::string comments = repeated("# a remark\n", 1000);
    EXPECT_EQ(refusal_of_map(comments + road_in_opl()), "imported");
    EXPECT_THAT(refusal_of_map(comments + "regions:\n"), is_refusal_by("not an OSM file"));
}

}  // namespace
}  // namespace roadcut::testing
