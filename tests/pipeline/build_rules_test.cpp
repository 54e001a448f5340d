#include <gmock/gmock.h>

#include "pipeline/fetch/store/file_facts.h"
#include "pipeline/nightly/gates.h"
#include "pipeline/nightly/order_stage.h"
#include "pipeline/nightly/region_map.h"
#include "pipeline/support/errors.h"
#include "tests/support/temporary_folder.h"

namespace roadcut {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

Manifest manifest_with(GraphCounts counts, double search_nodes = 100, std::optional<std::string> timestamp = {}) {
    Manifest manifest;
    manifest.counts = counts;
    manifest.quality.search_nodes_avg = search_nodes;
    manifest.map_timestamp = std::move(timestamp);
    return manifest;
}

std::vector<std::string> objections_among(const GateVerdicts& verdicts) {
    std::vector<std::string> messages;
    for (const GateVerdict& verdict : verdicts) {
        if (verdict.is_shut()) messages.push_back(verdict.message);
    }
    return messages;
}

std::vector<std::string> objections_to_graph(const Manifest& published, const Manifest& next,
                                             const GateLimits& limits) {
    return objections_among(judge_graph(published, next, limits));
}

std::vector<std::string> objections_to_order(const Manifest& published, const Manifest& next,
                                             const GateLimits& limits) {
    return objections_among(judge_order(published, next, limits));
}

TEST(Gates, ObjectToShrinkingOnlyBeyondTheLimit) {
    const Manifest published = manifest_with({1000, 2000, 0, 900});
    EXPECT_THAT(objections_to_graph(published, manifest_with({900, 1800, 0, 810}), {}), IsEmpty());
    EXPECT_THAT(objections_to_graph(published, manifest_with({9000, 18000, 0, 8100}), {}), IsEmpty());
    EXPECT_THAT(objections_to_graph(published, manifest_with({899, 2000, 0, 899}), {}),
                ElementsAre(HasSubstr("graph shrank from 1,000 to 899 nodes")));
    EXPECT_THAT(objections_to_graph(published, manifest_with({1000, 1799, 0, 900}), {}),
                ElementsAre(HasSubstr("from 2,000 to 1,799 arcs")));
    EXPECT_THAT(objections_to_graph(published, manifest_with({1000, 2000, 0, 809}), {}),
                ElementsAre(HasSubstr("largest component shrank from 900 to 809")));
    EXPECT_THAT(objections_to_graph(published, manifest_with({500, 1000, 0, 450}), {.max_shrink_percent = 50}),
                IsEmpty());
}

TEST(Gates, ObjectToASearchSpaceOnlyBeyondTheLimit) {
    EXPECT_THAT(objections_to_order(manifest_with({}), manifest_with({}, 125), {}), IsEmpty());
    EXPECT_THAT(objections_to_order(manifest_with({}), manifest_with({}, 126), {}),
                ElementsAre(HasSubstr("from 100.0 to 126.0")));
    EXPECT_THAT(objections_to_order(manifest_with({}), manifest_with({}, 126), {.enabled = false}), IsEmpty());
}

TEST(Gates, ObjectToAnOlderMapIfBothHaveATimestamp) {
    const Manifest may = manifest_with({}, 1, "2024-05-01T00:00:00Z");
    const Manifest june = manifest_with({}, 1, "2024-06-01T00:00:00Z");
    EXPECT_THAT(objections_to_graph(june, may, {}),
                ElementsAre(AllOf(HasSubstr("2024-05-01"), HasSubstr("2024-06-01"))));
    EXPECT_THAT(objections_to_graph(june, may, {.allow_older_map = true}), IsEmpty());
    EXPECT_THAT(objections_to_graph(may, june, {}), IsEmpty());
    EXPECT_THAT(objections_to_graph(may, may, {}), IsEmpty());
    EXPECT_THAT(objections_to_graph(may, manifest_with({}), {}), IsEmpty());
}

TEST(Gates, CompareOnlyTimestampsOfOneKind) {
    const auto objects = [](TimestampKind published, TimestampKind next) {
        Manifest june = manifest_with({}, 1, "2024-06-01T00:00:00Z");
        Manifest may = manifest_with({}, 1, "2024-05-01T00:00:00Z");
        june.map_timestamp_kind = published;
        may.map_timestamp_kind = next;
        return !objections_to_graph(june, may, {}).empty();
    };
    using enum TimestampKind;
    EXPECT_TRUE(objects(kStated, kStated));
    EXPECT_TRUE(objects(kNewestObject, kNewestObject));
    EXPECT_TRUE(objects(kUnknown, kStated));
    EXPECT_FALSE(objects(kStated, kNewestObject));
    EXPECT_FALSE(objects(kNewestObject, kStated));
    EXPECT_FALSE(objects(kUnknown, kNewestObject));
}

TEST(OsmIdMatching, FollowsShiftedIdsAndPairsTheNodesOfABarrier) {
    const std::vector<std::int64_t> before{-5, 3, 7, 7, 7, 9, 1LL << 50};
    const std::vector<std::int64_t> after{1, 3, 5, 7, 7, 8, 9, 9, 1LL << 50};
    EXPECT_THAT(match_osm_ids(before, after), ElementsAre(kNoNode, 1, 3, 4, kNoNode, 6, 8));
    EXPECT_THAT(match_osm_ids(std::vector<std::int64_t>{4}, {}), ElementsAre(kNoNode));
}

class ChecksumFile : public ::testing::Test {
  protected:
    void verify(const std::string& suffix, const std::string& content) {
        folder.write("map.pbf" + suffix, content);
        FileFacts facts(folder / "facts");
        verify_checksum_files(extract, facts);
    }

    // The checksums of "abc" are the examples of RFC 1321 and FIPS 180.
    const std::string md5 = "900150983cd24fb0d6963f7d28e17f72";
    const std::string sha256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    const std::string other = std::string(32, '0');
    testing::TemporaryFolder folder;
    const std::filesystem::path extract = folder.write("map.pbf", "abc");
};

TEST_F(ChecksumFile, IsReadAsTheUsualToolsWriteIt) {
    for (const std::string& content :
         {md5, md5 + "  map.pbf\n", md5 + " *renamed.pbf\r\n", "MD5 (map.pbf) = " + md5,
          std::string("\xef\xbb\xbf\r\nAlgorithm Hash Path\r\nMD5 900150983CD24FB0D6963F7D28E17F72 C:\\map.pbf\r\n"),
          other + "  roadmap.pbf\n" + other + "  map.pbf.old\n" + md5 + "  ./map.pbf\n"}) {
        EXPECT_NO_THROW(verify(".md5", content)) << content;
    }
    EXPECT_EQ(checksum_of_file(extract), (FileChecksum{3, sha256}));
}

TEST_F(ChecksumFile, ThatDisagreesIsRefusedWithBothValues) {
    EXPECT_THAT([&] { verify(".md5", other); }, ThrowsMessage<RunError>(AllOf(HasSubstr(md5), HasSubstr(other))));
    EXPECT_THAT([&] { verify(".sha256", other + other); }, ThrowsMessage<RunError>(HasSubstr(sha256)));
}

TEST_F(ChecksumFile, WithoutAChecksumForTheExtractIsRefused) {
    for (const std::string& content : {std::string(), std::string("Not found"), md5 + "  a\n" + md5 + "  b\n"}) {
        EXPECT_THAT([&] { verify(".md5", content); }, ThrowsMessage<RunError>(HasSubstr("holds no checksum")));
    }
    EXPECT_THAT([&] { verify(".md5", "<html>404</html>"); }, ThrowsMessage<RunError>(HasSubstr("an HTML page")));
}

TEST(RegionMap, NoticesADownloadThatGoesOnDuringTheBuild) {
    testing::TemporaryFolder folder;
    RegionConfig region;
    region.folder = folder.path();
    region.extracts = {folder.write("map.opl", "n1 x0 y0\n")};
    Terminal terminal;
    const RegionMap snapshot(region, {}, false, terminal);
    EXPECT_NO_THROW(snapshot.require_unchanged());
    folder.write("map.opl", "n1 x0 y0\nn2 x1 y1\n");
    EXPECT_THAT([&] { snapshot.require_unchanged(); }, ThrowsMessage<RunError>(HasSubstr("changed while")));
}

}  // namespace
}  // namespace roadcut
