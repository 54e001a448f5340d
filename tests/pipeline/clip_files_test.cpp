#include "pipeline/import/clip_files.h"

#include <gmock/gmock.h>

#include "pipeline/support/errors.h"
#include "tests/support/temporary_folder.h"

namespace roadcut::testing {
namespace {

std::string text_of_region(const osm::ClipRegion& region) {
    std::string text;
    write_canonical_text(region, [&](std::string_view piece) { text += piece; });
    EXPECT_EQ(clip_checksum(region), sha256_of_text(text));
    return text;
}

std::string region_in(const std::string& content) {
    TemporaryFolder folder;
    folder.write("region", content);
    try {
        return text_of_region(load_clip("region", folder.path()));
    } catch (const UsageError& error) {
        return error.what();
    }
}

const std::string kTriangleWithHole = "outline 0,0 9,0 0,9\nhole 1,1 2,1 1,2.5\n";

TEST(ClipFiles, APolyFileHasOutlinesAndHoles) {
    EXPECT_EQ(region_in("name\n1\n  0 0\n  9.0E+00\t0\n  0 9\nEND\n!2\n 1 1\n 2 1\n 1 2.5\nEND\nEND\n"),
              kTriangleWithHole);
    EXPECT_EQ(region_in("\xef\xbb\xbfname\r\n\r\n1\r\n0 0\r\n9 0\r\n0 9\r\nEND\r\nEND"), "outline 0,0 9,0 0,9\n");
    EXPECT_EQ(region_in("\n\nname\n1\n0 0\n9 0\n0 9\nEND\nEND\n"), "outline 0,0 9,0 0,9\n");
    EXPECT_EQ(region_in("\n1\n0 0\n9 0\n0 9\nEND\nEND\n"), "outline 0,0 9,0 0,9\n");
}

TEST(ClipFiles, GeoJsonMayWrapItsPolygonsInAnyWay) {
    const std::string rings = "[[[0,0],[9,0,100],[0,9]], [[1,1],[2,1],[1,2.5]]]";
    const std::string polygon = R"({"type":"Polygon","coordinates":)" + rings + "}";
    const std::string feature = R"({"type":"Feature","geometry":)" + polygon + "}";
    EXPECT_EQ(region_in(polygon), kTriangleWithHole);
    EXPECT_EQ(region_in(feature), kTriangleWithHole);
    EXPECT_EQ(region_in("// Latin-1\n{\"name\":\"Z\xfcrich\"," + feature.substr(1)), kTriangleWithHole);
    EXPECT_EQ(
        region_in(R"({"type":"FeatureCollection","features":[{"type":"Feature","geometry":null},)" + feature + "]}"),
        kTriangleWithHole);
    EXPECT_EQ(region_in(R"({"type":"MultiPolygon","coordinates":[)" + rings + "," + rings + "]}"),
              kTriangleWithHole + kTriangleWithHole);
}

TEST(ClipFiles, GeoJsonMembersThatHoldNoGeometryAreDropped) {
    EXPECT_EQ(region_in(R"({"properties":{"type":"Point","geometry":[[],{"features":[1]}]},"type":"Feature",
                            "bbox":[0,0,9,9],"geometry":{"id":7,"type":"Polygon","extra":{"coordinates":[]},
                            "coordinates":[[[0,0],[9,0],[0,9]]]},"more":[{"type":null}]})"),
              "outline 0,0 9,0 0,9\n");
}

TEST(ClipFiles, AFaultyFileIsRefusedWithItsCause) {
    using ::testing::HasSubstr;
    EXPECT_THAT(region_in("name\n1\n0 0\n9,5 0\n"), HasSubstr("region: line 4: expected a longitude"));
    EXPECT_THAT(region_in("name\n1\n0 0\n9 0\n0 9\nEND\n"), HasSubstr("END is missing"));
    EXPECT_THAT(region_in("name\n1\n0 0\n9 0\nEND\nEND\n"), HasSubstr("fewer than three"));
    EXPECT_THAT(region_in(R"({"type":"Point","coordinates":[1,2]})"), HasSubstr("no polygon"));
    EXPECT_THAT(region_in(R"({"type":"polygon"})"), HasSubstr("'polygon' is no type"));
    EXPECT_THAT(region_in("\n"), HasSubstr("is empty"));
    EXPECT_THAT(region_in(R"({"type":"Polygon","coordinates":[[[0,0],[500000,0],[0,9]]]})"),
                HasSubstr("off the globe"));
    EXPECT_THAT(region_in(R"({"type":"Polygon","coordinates":[[0,0],[9,0],[0,9]]})"), HasSubstr("not valid GeoJSON"));
    EXPECT_THAT(region_in(R"({"type":)"), HasSubstr("not valid GeoJSON"));
}

TEST(ClipFiles, JoinedPolyFilesGiveBothAreasEachWithItsOwnHoles) {
    const std::string first = "a\n1\n0 0\n1 0\n0 1\nEND\nEND\n";
    EXPECT_EQ(region_in(first + "b\n1\n0 0\n9 0\n0 9\nEND\n!2\n1 1\n2 1\n1 2.5\nEND\nEND\n"),
              "outline 0,0 1,0 0,1\n" + kTriangleWithHole);
    EXPECT_THAT(region_in(first + "b\n"), ::testing::HasSubstr("line 8: the last END is missing"));
}

TEST(ClipFiles, AHoleIsKeptOnceAndCutOutOfAllOutlinesBeforeIt) {
    const std::string text =
        "a\n1\n0 0\n9 0\n0 9\nEND\n!2\n1 1\n2 1\n1 2\nEND\n"
        "3\n0 0\n8 0\n0 8\nEND\n!4\n3 3\n4 3\n3 4\nEND\n5\n0 0\n7 0\n0 7\nEND\nEND\n";
    for (const osm::Polygon& polygon : parse_poly(text).polygons) EXPECT_LE(polygon.holes.size(), 1U);
    EXPECT_EQ(region_in(text),
              "outline 0,0 9,0 0,9\nhole 1,1 2,1 1,2\nhole 3,3 4,3 3,4\n"
              "outline 0,0 8,0 0,8\nhole 3,3 4,3 3,4\noutline 0,0 7,0 0,7\n");
}

TEST(ClipFiles, APointIsNeverTakenForTheNameOfASection) {
    EXPECT_THAT(region_in("a\n1\n0 0\n1 0\n0 1\nEND\n5 5\n6 5\n6 6\n5 6\nEND\nEND\n"),
                ::testing::HasSubstr("line 7: expected a section's name"));
}

TEST(ClipFiles, HolesAreNotCopiedToOutlinesWithoutEnd) {
    std::string text = "islands\n";
    for (int island = 0; island < 3000; ++island) text += "1\n0 0\n9 0\n0 9\nEND\n";
    text += "!lake\n";
    for (int point = 0; point < 3000; ++point) text += "1 1\n";
    EXPECT_THAT(region_in(text + "END\nEND\n"), ::testing::HasSubstr("limit of 5,000,000 points"));
}

TEST(ClipFiles, EmptyGeometriesAreSkipped) {
    for (const std::string empty : {R"("Polygon","coordinates":[])", R"("Polygon","coordinates":[[]])",
                                    R"("Polygon","coordinates":null)", R"("MultiPolygon","coordinates":[[]])"}) {
        EXPECT_EQ(region_in(R"({"type":"GeometryCollection","geometries":[{"type":)" + empty +
                            R"(},{"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9]],[]]}]})"),
                  "outline 0,0 9,0 0,9\n");
    }
}

TEST(ClipFiles, AFaultInGeoJsonIsNamedByItsPlace) {
    using ::testing::HasSubstr;
    const auto with_second = [](const std::string& feature) {
        return region_in(R"({"type":"FeatureCollection","features":[null,{"type":"Feature")" + feature + "}]}");
    };
    const std::string polygon = R"(,"geometry":{"type":"Polygon","coordinates":)";
    EXPECT_THAT(with_second(""), HasSubstr("at features[1]: the key 'geometry' is missing"));
    EXPECT_THAT(with_second(polygon + R"([[[0,0],["9",0]]]})"), HasSubstr("features[1].geometry.coordinates[0][1]:"));
    EXPECT_THAT(with_second(polygon + "[[[0,0],[9,0]]]}"), HasSubstr("coordinates[0]: a ring has fewer"));
    EXPECT_THAT(with_second(polygon + "7}"), HasSubstr("coordinates: expected an array, found number"));
    EXPECT_THAT(with_second(R"(,"geometry":null,"geometry":null)"), HasSubstr("'geometry' is given twice"));
    EXPECT_THAT(with_second("\n\n,,"), HasSubstr("line 3, column 2"));
}

TEST(ClipFiles, PropertiesMayHoldAnythingButEndlessNesting) {
    const auto with_properties = [](const std::string& properties) {
        return region_in(R"({"properties":)" + properties +
                         R"(,"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9]]]})");
    };
    const auto nested = [](std::size_t depth) { return std::string(depth, '[') + std::string(depth, ']'); };
    EXPECT_EQ(with_properties(R"({"a":1,"a":)" + nested(150) + "}"), "outline 0,0 9,0 0,9\n");
    EXPECT_THAT(with_properties(nested(200'000)), ::testing::HasSubstr("limit of 200 levels"));
}

TEST(ClipFiles, ABoxIsWestSouthEastNorth) {
    EXPECT_EQ(text_of_region(load_clip("-1.5, 2,3,4")), "outline -1.5,2 3,2 3,4 -1.5,4\n");
    for (const std::string box : {"1,4,3,2", "1,2,1,4", "1,2,3,91", "1,2,3", ""})
        EXPECT_THROW(load_clip(box), UsageError) << box;
}

}  // namespace
}  // namespace roadcut::testing
