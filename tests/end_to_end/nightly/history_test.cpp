#include "tests/end_to_end/nightly/site.h"

namespace roadcut::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

class History : public Site {
  protected:
    /// Publishes one build for each night, each of another map.
    void build_nights(int first, int last_night) {
        for (int night = first; night <= last_night; ++night) {
            fetch({.closed_street = night});
            ASSERT_THAT(build(), StartsWith("built"));
        }
    }
};

TEST_F(History, KeepsTheLastFewBuildsAndWhateverOthersPutThere) {
    build_nights(1, 1);
    folder.write(store / "builds/000001/engine.cache", "x");
    folder.write(store / "builds/000000/head", "x");
    folder.write(store / "builds/backup/manifest.json", file_bytes(current / "manifest.json"));
    build_nights(2, 5);
    EXPECT_THAT(names_in(store / "builds"), ElementsAre("000000", "000001", "000003", "000004", "000005", "backup"));
    EXPECT_THAT(names_in(store / "builds/000001"), ElementsAre("engine.cache"));
    EXPECT_THAT(names_in(store / "builds/000000"), ElementsAre("head"));
}

TEST_F(History, PruningFollowsNoNameOutOfABuild) {
    configure("keep: 2");
    build_nights(1, 2);
    nlohmann::json edited = manifest();
    edited["files"]["../../../../../town.osm"] = edited["files"]["head"];
    folder.write(store / "builds/000001/manifest.json", edited.dump());
    build_nights(3, 3);
    EXPECT_TRUE(fs::exists(folder / "town.osm"));
}

TEST_F(History, AMapThatWasRolledBackStaysOutUntilItChanges) {
    build_nights(1, 2);
    ASSERT_EQ(roll_back().status, 0);
    EXPECT_EQ(current_build(), "000001");
    EXPECT_THAT(build(), StartsWith("skipped: this input was rolled back"));
    configure("seed: 3, warm_start: true, effort: 1");
    EXPECT_THAT(build({"--accept-changes"}), StartsWith("skipped: this input was rolled back"));
    EXPECT_EQ(current_build(), "000001");

    configure("");
    build_nights(3, 3);
    EXPECT_THAT(names_in(store / "builds"), ElementsAre("000001", "000002", "000003"));
    fetch({.closed_street = 2});
    EXPECT_THAT(build(), StartsWith("skipped: this input was rolled back"));
}

TEST_F(History, TheNumberOfABuildThatWasRolledBackAndDeletedIsNotUsedAgain) {
    build_nights(1, 2);
    ASSERT_EQ(roll_back().status, 0);
    fs::remove_all(store / "builds/000002");
    build_nights(3, 3);
    EXPECT_EQ(current_build(), "000003");
}

TEST_F(History, ForcingAnInputLiftsItsBar) {
    build_nights(1, 2);
    ASSERT_EQ(roll_back().status, 0);
    EXPECT_THAT(build({"--force"}), StartsWith("built"));
    configure("seed: 3");
    EXPECT_EQ(build(), "built: seed changed");
}

TEST_F(History, RollingBackASettingBarsOnlyThatSetting) {
    build();
    configure("seed: 2");
    build();
    ASSERT_EQ(roll_back().status, 0);
    EXPECT_THAT(build(), StartsWith("skipped: this input was rolled back"));
    configure("seed: 3");
    EXPECT_THAT(build(), StartsWith("built"));
}

TEST_F(History, ARollbackPassesOverDamagedBuildsAndStopsAtTheOldest) {
    build_nights(1, 3);
    fs::remove(store / "builds/000002/head");
    ASSERT_EQ(roll_back().status, 0);
    EXPECT_EQ(current_build(), "000001");
    const ProgramResult too_far = roll_back();
    EXPECT_EQ(too_far.status, 1);
    EXPECT_THAT(too_far.err, HasSubstr("no whole build before"));
    EXPECT_EQ(current_build(), "000001");
}

TEST_F(History, ARollbackTakesOneProfileOrAll) {
    configure("profiles: [car, foot]");
    build_nights(1, 3);
    EXPECT_EQ(run("rollback", {"--region", "town", "--profile", "bike"}).status, 2);
    ASSERT_EQ(run("rollback", {"--region", "town", "--profile", "foot"}).status, 0);
    ASSERT_EQ(roll_back().status, 0);
    EXPECT_EQ(current_build(), "000002");
    EXPECT_EQ(fs::read_symlink(folder / "out/town/foot/current").filename(), "000001");
}

TEST_F(History, OnPublishRunsWheneverCurrentMovesAndWithoutAShell) {
    folder.write("tell.sh", "echo \"$1 $ROADCUT_REGION $ROADCUT_PROFILE $ROADCUT_BUILD\" | tee -a told\n");
    configure("on_publish: [sh, tell.sh, '$HOME;*']");
    build_nights(1, 2);
    build();
    ASSERT_EQ(roll_back().status, 0);
    const std::string line = "$HOME;* town car " + fs::canonical(store).string() + "/builds/00000";
    EXPECT_EQ(file_bytes(folder / "told"), line + "1\n" + line + "2\n" + line + "1\n");
}

TEST_F(History, AFailingOnPublishIsReportedAndTriedAgain) {
    const auto reported = [&] { return nlohmann::json::parse(last.out)["regions"][0]["on_publish_error"]; };
    configure("on_publish: [./absent]");
    EXPECT_THAT(build(), StartsWith("built"));
    EXPECT_EQ(last.status, 1);
    EXPECT_EQ(reported(), "./absent: cannot run: No such file or directory");
    configure("on_publish: [sh, -c, exit 3]");
    EXPECT_THAT(build(), StartsWith("skipped"));
    EXPECT_EQ(reported(), "sh exited with status 3");
    configure("on_publish: [touch, told]");
    build();
    EXPECT_EQ(last.status, 0);
    EXPECT_TRUE(fs::exists(folder / "told"));
}

}  // namespace
}  // namespace roadcut::testing
