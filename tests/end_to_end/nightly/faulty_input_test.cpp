#include <fmt/core.h>

#include <algorithm>

#include "tests/end_to_end/nightly/site.h"

namespace roadcut::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class FaultyInput : public Site {
  protected:
    /// Builds a region with these keys before a sound one, and returns why it failed.
    std::string failure_beside_a_sound_region(const std::string& keys) {
        folder.write("config.yaml", "defaults: {preset: fast, extract: town.osm}\nregions:\n  bad: {" + keys +
                                        "}\n  town: {shapes: false}\n");
        std::string first = build();
        EXPECT_EQ(last.status, 1) << last;
        EXPECT_TRUE(current_is_whole());
        return first;
    }

    /// A gzipped file of so many mebibytes of one text, in a few kilobytes.
    std::filesystem::path write_repeated(const std::string& name, const std::string& start, const std::string& text,
                                         int mebibytes) {
        std::string mebibyte;
        while (mebibyte.size() < 1U << 20U) mebibyte += text;
        std::string bytes = Process({"gzip", "-c", folder.write("plain", start)}).wait().out;
        const std::string member = Process({"gzip", "-c", folder.write("plain", mebibyte)}).wait().out;
        for (int i = 0; i < mebibytes; ++i) bytes += member;
        return folder.write(name, bytes);
    }

    std::string refusal_of_graph(const std::filesystem::path& graph) {
        const ProgramResult result = run_roadcut({"order", graph, "-o", folder / "order"});
        EXPECT_EQ(result.status, 1);
        return result.err;
    }
};

TEST_F(FaultyInput, AClipFileFailsOnlyItsRegion) {
    folder.write("deep.geojson", R"({"properties":)" + std::string(200'000, '[') + std::string(200'000, ']') +
                                     R"(,"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9]]]})");
    EXPECT_THAT(failure_beside_a_sound_region("clip: deep.geojson"),
                AllOf(HasSubstr("failed: "), HasSubstr("deep.geojson"), HasSubstr("limit of 200 levels")));
    EXPECT_THAT(failure_beside_a_sound_region("clip: absent.poly"), HasSubstr("absent.poly"));
    write_repeated("huge.poly", "name\n1\n", "0 0\n", 1000);
    EXPECT_THAT(failure_beside_a_sound_region("clip: huge.poly"), HasSubstr("limit of 64 MiB"));
}

TEST_F(FaultyInput, AProfileFileFailsOnlyItsRegion) {
    folder.write("van.yaml", "extends: 'car\n");
    EXPECT_THAT(failure_beside_a_sound_region("profiles: van.yaml"), HasSubstr("van.yaml:1:10: the quote"));
}

TEST_F(FaultyInput, AFaultyDefaultSparesARegionThatOverridesIt) {
    folder.write("config.yaml",
                 "defaults: {clip: absent.poly}\nregions: {town: {extract: town.osm, clip: [7,48,9,50]}}");
    EXPECT_THAT(build(), HasSubstr("built"));
}

TEST_F(FaultyInput, ADeeplyNestedManifestCountsAsDamage) {
    build();
    folder.write(current / "manifest.json",
                 R"({"a":)" + std::string(200'000, '[') + std::string(200'000, ']') + R"(,"b":1})");
    EXPECT_EQ(build(), "built: the published build is damaged");
}

TEST_F(FaultyInput, DefaultsAreNotCopiedWithoutEnd) {
    std::string text = "defaults: {extract: " + std::string(100'000, 'a') + "}\nregions:\n";
    for (int region = 0; region < 100; ++region) text += fmt::format("  r{}: {{seed: 1}}\n", region);
    folder.write("config.yaml", text);
    EXPECT_THAT(build(), HasSubstr("repeated 100 times, this passes the limit"));
    EXPECT_EQ(last.status, 2);
}

TEST_F(FaultyInput, AGraphWithoutEndIsRefusedByALimit) {
    EXPECT_THAT(refusal_of_graph(write_repeated("line.gz", "2 1\n", "2 ", 4000)), HasSubstr("limit of 64 MiB"));
    EXPECT_THAT(refusal_of_graph(write_repeated("repeats.gz", "2 1\n", "2 ", 30)),
                HasSubstr("far more than the 1 edges"));
    folder.write("vectors/first_out", std::string(8, '\0'));
    write_repeated("vectors/head.gz", "", "0000", 4000);
    EXPECT_THAT(refusal_of_graph(folder / "vectors"), HasSubstr("head.gz: it has more than 0 values"));
}

TEST_F(FaultyInput, AMistypedKeyDoesNotShowAPassword) {
    configure("'url:https://me:p@ss@maps.example/a@b.pbf': 1");
    EXPECT_THAT(build(), HasSubstr("unknown key 'url:https://maps.example/a@b.pbf'"));
}

TEST_F(FaultyInput, ANameOrAKeyCannotForgeALogLine) {
    const std::string log = refusal_of_graph(folder / "a\nerror: b\x1b[2J\u009b");
    EXPECT_THAT(log, HasSubstr("a\\nerror: b\\x1b[2J\\u009b"));
    EXPECT_EQ(std::count(log.begin(), log.end(), '\n'), 1);

    configure(R"("x\nerror: y": 1)");
    EXPECT_THAT(build(), AllOf(HasSubstr(R"(unknown key 'x\nerror: y')"), Not(HasSubstr("x\n"))));
}

}  // namespace
}  // namespace roadcut::testing
