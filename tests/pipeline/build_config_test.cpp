#include "pipeline/config/build_config.h"

#include <gmock/gmock.h>

#include "pipeline/support/errors.h"
#include "tests/support/temporary_folder.h"

namespace roadcut {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pair;

class BuildConfig : public ::testing::Test {
  protected:
    std::vector<RegionConfig> load(std::string_view text, const std::vector<std::string>& names = {}) {
        return load_regions(folder.write("c.yaml", text), names);
    }

    /// A file whose fourth line is this one, among the keys of a region.
    static std::string with_line(const std::string& line) {
        return "regions:\n  a:\n    extract: a.pbf\n    " + line + "\n";
    }

    std::string refusal(std::string_view text, const std::vector<std::string>& names = {}) {
        try {
            load(text, names);
        } catch (const UsageError& error) {
            return error.what();
        }
        return "accepted";
    }

    testing::TemporaryFolder folder;
};

TEST_F(BuildConfig, ARegionNeedsOnlyAnExtract) {
    const RegionConfig region = load(with_line("")).at(0);
    EXPECT_THAT(region.extracts, ElementsAre(folder / "a.pbf"));
    EXPECT_EQ(region.folder, folder / "out/a");
    EXPECT_EQ(region.profiles.at(0).name, "car");
    EXPECT_EQ(region.preset, Preset::kLsflow);
    EXPECT_TRUE(region.gates.enabled);
    EXPECT_FALSE(region.warm_start);
}

TEST_F(BuildConfig, ARegionOverridesSingleValuesOfTheDefaults) {
    const auto regions = load(
        "regions:\n"
        "  a: {preset: best, gates: {max_shrink_percent: 1}, separator: {alpha: 0.5}, on_publish: []}\n"
        "  b: {gates: off}\n"
        "defaults:\n"
        "  extract: a.pbf\n"
        "  preset: fast\n"
        "  on_publish: [true]\n"
        "  gates: {max_shrink_percent: 2, max_search_growth_percent: 3}\n"
        "  separator: {alpha: 0, imbalance: 0.3}\n");
    EXPECT_EQ(regions.at(0).preset, Preset::kBest);
    EXPECT_EQ(regions.at(0).gates.max_shrink_percent, 1);
    EXPECT_EQ(regions.at(0).gates.max_search_growth_percent, 3);
    EXPECT_THAT(regions.at(0).separator, ElementsAre(Pair("alpha", "0.5"), Pair("imbalance", "0.3")));
    EXPECT_THAT(regions.at(0).on_publish.arguments, ElementsAre());
    EXPECT_EQ(regions.at(1).preset, Preset::kFast);
    EXPECT_FALSE(regions.at(1).gates.enabled);
    EXPECT_THAT(regions.at(1).on_publish.arguments, ElementsAre("true"));
}

TEST_F(BuildConfig, NamesThePlaceOfAnUnknownKeyAndTheNearestKnownOne) {
    EXPECT_THAT(refusal(with_line("warmstart: true")), AllOf(HasSubstr("c.yaml:4:5:"), HasSubstr("'warm_start'?")));
    EXPECT_THAT(refusal(with_line("separator: {alfa: 1}")), AllOf(HasSubstr("c.yaml:4:17:"), HasSubstr("'alpha'?")));
    EXPECT_THAT(refusal(with_line("gates: {max_shrink: 1}")), HasSubstr("'max_shrink_percent'?"));
    EXPECT_THAT(refusal("region:\n  a: {extract: a}"), AllOf(HasSubstr("c.yaml:1:1:"), HasSubstr("'regions'?")));
}

TEST_F(BuildConfig, SaysWhereAMisplacedKeyBelongs) {
    EXPECT_THAT(refusal("preset: fast\n" + with_line("")), HasSubstr("'defaults'"));
    EXPECT_THAT(refusal("regions:\n  extract: a.pbf"), HasSubstr("under a region's name"));
}

TEST_F(BuildConfig, RefusesARegionGivenTwice) {
    EXPECT_THAT(refusal("regions:\n  a: {extract: a}\n  a: {extract: b}"), HasSubstr("line 2 and on line 3"));
}

TEST_F(BuildConfig, MergesAnchors) {
    const auto regions = load("x-quick: &quick {preset: fast, seed: 5}\n" + with_line("<<: *quick\n    seed: 6"));
    EXPECT_EQ(regions.at(0).preset, Preset::kFast);
    EXPECT_EQ(regions.at(0).seed, 6U);
}

TEST_F(BuildConfig, WordsThatLookLikeOtherTypesAreNames) {
    for (const std::string name : {"NO", "on", "2024", "010", "1.50", "null", "São Tomé"}) {
        EXPECT_EQ(load("regions:\n  " + name + ":\n    extract: a").at(0).name, name);
    }
}

TEST_F(BuildConfig, RefusesNamesThatAreNoFolderOfTheirOwn) {
    for (const std::string& name :
         std::vector<std::string>{"../x", "a/b", ".", "..", "/x", "a\\\\b", "a\\nb", " a", std::string(256, 'x')}) {
        EXPECT_THAT(refusal("regions:\n  \"" + name + "\": {extract: a}"), HasSubstr("names become folders")) << name;
    }
}

TEST_F(BuildConfig, RefusesBadValuesNamingTheKey) {
    for (const std::string line : {"effort:",
                                   "effort: .nan",
                                   "effort: .inf",
                                   "effort: 0,2",
                                   "effort: -1",
                                   "seed: 1.5",
                                   "seed: 99999999999999999999",
                                   "keep: 0",
                                   "preset: ~",
                                   "preset: quick",
                                   "turns: maybe",
                                   "profiles: []",
                                   "profiles: [tank]",
                                   "profiles: [car, car]",
                                   "formats: [ranks]",
                                   "clip: [1, 2, 3]",
                                   "clip: [1, 5, 2, 4]",
                                   "clip: absent.poly",
                                   "gates:",
                                   "on_publish: systemctl reload engine",
                                   "min_component_size: 4294967296"}) {
        EXPECT_THAT(refusal(with_line(line)),
                    AllOf(HasSubstr("c.yaml:4:"), HasSubstr(line.substr(0, line.find(':') + 1))));
    }
    EXPECT_THAT(refusal(with_line("separator:\n      imbalance: 0,2")), HasSubstr("c.yaml:5:18: imbalance:"));
    EXPECT_THAT(refusal("regions:\n  a:\n    extract:\n"), HasSubstr("extract: expected a list, found an empty value"));
}

TEST_F(BuildConfig, RefusesPathsThatOnlyAShellOrABrowserKnows) {
    EXPECT_THAT(refusal("output: ~/out\n" + with_line("")), HasSubstr("write the path out"));
    EXPECT_THAT(refusal("regions: {a: {extract: 'https://example.org/a.pbf'}}"), HasSubstr("local file"));
}

TEST_F(BuildConfig, RefusesAnEffortWithoutAWarmStart) {
    EXPECT_THAT(refusal(with_line("effort: 1")), HasSubstr("warm_start: true"));
}

TEST_F(BuildConfig, RefusesAFileWithoutRegions) {
    EXPECT_THAT(refusal("# nothing\n"), HasSubstr("empty"));
    EXPECT_THAT(refusal("regions: {}"), HasSubstr("at least one region"));
    EXPECT_THAT(refusal("regions: {a: {seed: 1}}"), HasSubstr("'extract' is missing"));
}

TEST_F(BuildConfig, ReadsLeadingZerosAsDecimal) { EXPECT_EQ(load(with_line("seed: 010")).at(0).seed, 10U); }

TEST_F(BuildConfig, AlwaysPublishesTheOrderItself) {
    EXPECT_THAT(load(with_line("formats: [sep-bin, rank, rank]")).at(0).formats,
                ElementsAre(OrderFormat::kOrder, OrderFormat::kRank, OrderFormat::kSepBin));
}

TEST_F(BuildConfig, AGrBinBringsItsOrderUnlessARegionNamesOtherFormats) {
    const auto regions =
        load("defaults: {extract: a.pbf, formats: [gr-bin]}\nregions: {a: {seed: 1}, b: {formats: [rank]}}");
    EXPECT_TRUE(regions.at(0).gr_bin);
    EXPECT_THAT(regions.at(0).formats, ElementsAre(OrderFormat::kOrder, OrderFormat::kSepBin));
    EXPECT_FALSE(regions.at(1).gr_bin);
    EXPECT_THAT(refusal(with_line("formats: [gr.bin]")), HasSubstr("sep-bin or gr-bin, found 'gr.bin'"));
}

TEST_F(BuildConfig, ReadsAFileHoweverItWasSaved) {
    const std::u16string text = u"regions:\r\n  köln:\r\n    extract: 東京.pbf\r\n";
    std::string little_endian;
    std::string big_endian;
    for (const char16_t unit : text) {
        little_endian += {static_cast<char>(unit & 0xffU), static_cast<char>(unit >> 8U)};
        big_endian += {static_cast<char>(unit >> 8U), static_cast<char>(unit & 0xffU)};
    }
    const std::string crlf = "regions:\r\n  köln:\r\n    extract: 東京.pbf\r\n";
    for (const std::string& saved : {crlf, "\xef\xbb\xbf" + crlf, little_endian, "\xff\xfe" + little_endian, big_endian,
                                     "\xfe\xff" + big_endian}) {
        const RegionConfig region = load(saved).at(0);
        EXPECT_EQ(region.name, "köln");
        EXPECT_THAT(region.extracts, ElementsAre(folder / "東京.pbf"));
    }
}

TEST_F(BuildConfig, ChecksEveryRegionEvenIfOneIsAskedFor) {
    const std::string two = "regions:\n  malta: {extract: a}\n  porto: {extract: b}\n";
    EXPECT_EQ(load(two, {"porto"}).at(0).name, "porto");
    EXPECT_THAT(refusal(two, {"matla"}), HasSubstr("'malta'?"));
    EXPECT_THAT(refusal(two + "  rome: {extrakt: c}", {"porto"}), HasSubstr("c.yaml:4:"));
}

TEST(ShippedConfigs, AreValid) {
    const std::filesystem::path configs = ROADCUT_SOURCE_DIR "/configs";
    EXPECT_EQ(load_regions(configs / "demo.yaml").size(), 1U);
    EXPECT_EQ(load_regions(configs / "examples/city.yaml").at(0).profiles.size(), 3U);
    EXPECT_EQ(load_regions(configs / "examples/countries.yaml").size(), 3U);
    EXPECT_EQ(load_regions(configs / "examples/clipped.yaml").at(1).profiles.at(0).name, "delivery-van");
}

}  // namespace
}  // namespace roadcut
