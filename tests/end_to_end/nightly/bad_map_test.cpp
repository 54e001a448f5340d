#include <sys/stat.h>

#include "tests/end_to_end/nightly/site.h"

namespace roadcut::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

class BadMap : public Site {
  protected:
    void SetUp() override { ASSERT_THAT(build(), StartsWith("built")); }

    void expect_current_untouched() const {
        EXPECT_EQ(last.status, 1);
        EXPECT_EQ(current_build(), "000001");
        EXPECT_TRUE(current_is_whole());
        if (last.err.find("held back") == std::string::npos) {
            EXPECT_THAT(names_in(store), ElementsAre("builds", "current"));
        } else {
            EXPECT_THAT(names_in(store), ElementsAre(".shut-gates.json", "builds", "current", "held_back"));
        }
        EXPECT_THAT(names_in(store / "builds"), ElementsAre("000001"));
    }
};

TEST_F(BadMap, ThatIsNoWholeExtractFails) {
    ASSERT_EQ(run_roadcut({"generate", "-o", folder / "whole.osm.pbf"}).status, 0);
    const std::string pbf = file_bytes(folder / "whole.osm.pbf");
    for (const std::string& content : {pbf.substr(0, pbf.size() - 100), GridTown().text().substr(0, 30'000),
                                       std::string(), std::string("<!DOCTYPE html><html><body>503</body></html>")}) {
        folder.write("town.osm", content);
        EXPECT_THAT(build({"--accept-changes"}), AllOf(StartsWith("failed"), HasSubstr("town.osm")));
        expect_current_untouched();
    }
}

TEST_F(BadMap, ThatIsMissingOrNoRegularFileFails) {
    const std::filesystem::path extract = folder / "town.osm";
    std::filesystem::remove(extract);
    EXPECT_THAT(build(), HasSubstr("no such file"));
    ASSERT_EQ(mkfifo(extract.c_str(), 0600), 0);
    EXPECT_THAT(build(), HasSubstr("regular file"));
    expect_current_untouched();
}

TEST_F(BadMap, ThatDisagreesWithItsMd5Fails) {
    const auto write_md5 = [&] { folder.write("town.osm.md5", Process({"md5sum", folder / "town.osm"}).wait().out); };
    write_md5();
    fetch({.closed_street = 5});
    EXPECT_THAT(build(), AllOf(StartsWith("failed"), HasSubstr("town.osm.md5")));
    expect_current_untouched();
    write_md5();
    EXPECT_THAT(build(), StartsWith("built"));
}

TEST_F(BadMap, ThatLostHalfItsRoadsIsHeldBackUntilAccepted) {
    fetch({.rows = 6});
    EXPECT_THAT(build(), AllOf(StartsWith("held_back"), HasSubstr("from 144 to 72 nodes")));
    EXPECT_THAT(last.err, HasSubstr("--accept-changes"));
    EXPECT_THAT(build({"--force"}), StartsWith("held_back"));
    expect_current_untouched();
    EXPECT_THAT(build({"--accept-changes"}), StartsWith("built"));
    EXPECT_THAT(build(), StartsWith("skipped"));
}

TEST_F(BadMap, FromAStaleMirrorIsHeldBack) {
    fetch({.timestamp = "2024-04-01T00:00:00Z"});
    EXPECT_THAT(build(), AllOf(StartsWith("held_back"), HasSubstr("2024-04-01"), HasSubstr("2024-05-01")));
    expect_current_untouched();
}

TEST_F(BadMap, WithAFarLargerSearchSpaceIsHeldBackUnlessTheLimitAllowsIt) {
    fetch({.rows = 24, .columns = 24});
    EXPECT_THAT(build(), AllOf(StartsWith("held_back"), HasSubstr("search space grew")));
    expect_current_untouched();
    configure("gates: {max_search_growth_percent: 300}");
    EXPECT_THAT(build(), StartsWith("built"));
}

TEST_F(BadMap, IsHeldBackEvenIfTheCurrentManifestIsLost) {
    build({"--force"});
    std::filesystem::remove(current / "manifest.json");
    fetch({.rows = 6});
    EXPECT_THAT(build(), StartsWith("held_back"));
}

}  // namespace
}  // namespace roadcut::testing
