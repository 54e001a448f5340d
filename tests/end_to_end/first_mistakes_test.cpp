
#include "tests/end_to_end/nightly/site.h"

namespace roadcut::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

class FirstMistakes : public Site {
  protected:
    /// The command ends with -o, and the file must be as it was afterwards.
    static void expect_refusal(std::vector<std::string> command, const fs::path& output, const std::string& message) {
        const std::string before = file_bytes(output);
        command.insert(command.end(), {"-o", output});
        const ProgramResult result = run_roadcut(command);
        EXPECT_EQ(result.status, 2) << output << result;
        EXPECT_THAT(result.err, HasSubstr(message));
        EXPECT_EQ(file_bytes(output), before) << output;
    }
};

TEST_F(FirstMistakes, NoCommandWritesIntoAPublishedBuild) {
    build();
    fs::create_symlink(current / "cch_perm", folder / "link");
    for (const fs::path& output : {current / "cch_perm", store / "builds/000001/manifest.json", folder / "link",
                                   current / "new/order", current / "../000001/report.html"}) {
        expect_refusal({"order", current, "--seed", "9"}, output, "published build");
        expect_refusal({"separate", current}, output, "published build");
        expect_refusal({"generate"}, output, "published build");
        expect_refusal({"import", folder / "town.osm"}, output, "published build");
    }
    EXPECT_TRUE(current_is_whole());
}

TEST_F(FirstMistakes, ACopyOfABuildMayBeOrderedAnew) {
    build();
    fs::copy(fs::canonical(current), folder / "copy");
    EXPECT_EQ(run_roadcut({"order", folder / "copy", "-o", folder / "copy/cch_perm"}).status, 0);
}

TEST_F(FirstMistakes, NoResultReplacesAnExtractAConfigurationOrAnotherGraph) {
    build();
    fs::copy(folder / "town.osm", folder / "download");
    fs::copy(fs::canonical(current), folder / "copy");
    for (const std::string command : {"order", "separate"}) {
        expect_refusal({command, current}, folder / "town.osm", "an OSM extract");
        expect_refusal({command, current}, folder / "download", "an OSM extract");
        expect_refusal({command, current}, folder.write("1.osc", "<osmChange version='0.6'/>"), "an OSM change file");
        expect_refusal({command, current}, config, "a YAML file");
        expect_refusal({command, current}, folder / "copy/head", "holds the graph");
    }
}

TEST_F(FirstMistakes, GenerateReplacesOnlyItsOwnMaps) {
    const fs::path map = folder.write("map.osm.pbf", "");
    ASSERT_EQ(run_roadcut({"generate", "-o", map, "--size", "100"}).status, 0);
    const std::string first = file_bytes(map);
    ASSERT_EQ(run_roadcut({"generate", "-o", map, "--size", "100", "--seed", "2"}).status, 0);
    EXPECT_NE(file_bytes(map), first);

    // A header of another program, unpacked: the BlobHeader, and a Blob that names "osmium" as its writer.
    using namespace std::string_literals;
    folder.write("real.osm.pbf", "\0\0\0\x0d\x0a\x09OSMHeader\x18\x0b\x0a\x09\x82\x01\x06osmium"s);
    for (const char* name : {"real.osm.pbf", "town.osm", "config.yaml"}) {
        expect_refusal({"generate"}, folder / name, "no generated map");
    }
}

TEST_F(FirstMistakes, AnExtractGivenAsTheConfigurationGetsLinesThatBuildIt) {
    ASSERT_EQ(run_roadcut({"generate", "-o", folder / "map.osm.pbf", "--size", "100"}).status, 0);
    fs::copy(folder / "map.osm.pbf", folder / "my map: #1");
    fs::copy(folder / "map.osm.pbf", folder / "a\nforged");
    EXPECT_THAT(run_roadcut({"build", folder / "a\nforged"}).err, ::testing::Not(HasSubstr("\nforged")));
    for (const char* name : {"map.osm.pbf", "town.osm", "my map: #1"}) {
        const ProgramResult result = run_roadcut({"build", folder / name});
        EXPECT_EQ(result.status, 2);
        EXPECT_THAT(result.err, HasSubstr("this is an OSM extract"));
        const std::size_t lines = result.err.find("\nregions:\n");
        ASSERT_NE(lines, std::string::npos) << result;
        EXPECT_EQ(run_roadcut({"build", folder.write("regions.yaml", result.err.substr(lines))}).status, 0) << result;
    }
    EXPECT_THAT(run_roadcut({"check", folder / "map.osm.pbf"}).err, HasSubstr("this is an OSM extract"));
    EXPECT_THAT(run_roadcut({"rollback", folder / "town.osm", "--region", "a"}).err, HasSubstr("is an OSM extract"));
}

TEST_F(FirstMistakes, HelpIsASubcommandToo) {
    const ProgramResult result = run_roadcut({"help", "build"});
    EXPECT_EQ(result.status, 0);
    EXPECT_EQ(result.out, run_roadcut({"build", "--help"}).out);
    EXPECT_EQ(run_roadcut({"help"}).out, run_roadcut({"--help"}).out);
    EXPECT_EQ(run_roadcut({"version"}).out, run_roadcut({"--version"}).out);
    EXPECT_THAT(run_roadcut({"help", "biuld"}).err, HasSubstr("did you mean 'build'?"));
}

TEST_F(FirstMistakes, CheckFindsTheBuildsInAFolder) {
    configure("profiles: [car, foot]");
    build();
    for (const fs::path& path : {folder.path(), folder / "out", folder / "out/town"}) {
        const ProgramResult result = run_roadcut({"check", path});
        EXPECT_EQ(result.status, 0) << result;
        EXPECT_THAT(result.out, ContainsRegex("town +car +whole.*town +foot +whole"));
    }
    EXPECT_EQ(run_roadcut({"check", store / "builds"}).status, 0);

    fs::remove(current / "manifest.json");
    const ProgramResult damaged = run_roadcut({"check", folder / "out"});
    EXPECT_EQ(damaged.status, 1);
    EXPECT_THAT(damaged.out, ContainsRegex("damaged.*town +foot +whole"));
}

TEST_F(FirstMistakes, CheckSaysWhatToNameWhereThereIsNoBuild) {
    ASSERT_EQ(run_roadcut({"import", folder / "town.osm", "-o", folder / "graph"}).status, 0);
    const ProgramResult result = run_roadcut({"check", folder / "graph"});
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr("there is no build in this folder; name a build"));
    EXPECT_THAT(result.out + result.err, Not(HasSubstr("damaged")));
}

TEST_F(FirstMistakes, OptionsOfOtherToolsPointToOurs) {
    const auto advice = [](const std::string& option) {
        return run_roadcut({"import", "map.osm", "-o", "graph", option, "-8.7,41.1,-8.5,41.2"}).err;
    };
    for (const char* option : {"--bbox", "--bbox=1,2,3,4", "--polygon", "-b"}) {
        EXPECT_THAT(advice(option), HasSubstr("did you mean '--clip'?"));
    }
    EXPECT_THAT(advice("--jobs"), HasSubstr("did you mean '--threads'?"));
    EXPECT_THAT(advice("--zoom"), Not(HasSubstr("did you mean")));
    EXPECT_THAT(run("build", {"--bbox", "1,2,3,4"}).err, HasSubstr("set 'clip:' in the YAML file"));
    EXPECT_THAT(run("build", {"--preset", "best"}).err, HasSubstr("set 'preset:' in the YAML file"));
}

TEST_F(FirstMistakes, TheListSaysThatAnExtractIsAbsent) {
    EXPECT_THAT(run("build", {"--list"}).out, Not(HasSubstr("absent")));
    fs::remove(folder / "town.osm");
    const ProgramResult result = run("build", {"--list"});
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.out, ContainsRegex("town +absent +car"));
    const auto region = nlohmann::json::parse(run("build", {"--list", "--json"}).out).at("regions").at(0);
    EXPECT_EQ(region.at("absent_extracts"), nlohmann::json::array({(folder / "town.osm").string()}));
    EXPECT_EQ(region.at("extract_bytes"), 0);
}

TEST_F(FirstMistakes, TheDefaultsThatSeparateShowsAreTheOnesThatItUses) {
    build();
    std::vector<std::string> spelt_out{"separate", current, "-o", folder / "spelt"};
    const std::string help = run_roadcut({"separate", "--help"}).out;
    for (std::size_t end = help.find(" VALUE"); end != std::string::npos; end = help.find(" VALUE", end + 1)) {
        const std::size_t name = help.rfind("--", end);
        const std::size_t value = help.find("(default: ", end) + std::string_view("(default: ").size();
        ASSERT_LT(value, help.find("\n  -", end));
        spelt_out.push_back(help.substr(name, end - name) + "=" + help.substr(value, help.find(')', value) - value));
    }
    EXPECT_THAT(spelt_out, ::testing::IsSupersetOf({"--imbalance=0.2", "--algorithm=lsflow", "--variant=tuned"}));
    ASSERT_EQ(run_roadcut(spelt_out).status, 0);
    ASSERT_EQ(run_roadcut({"separate", current, "-o", folder / "plain"}).status, 0);
    EXPECT_EQ(file_bytes(folder / "spelt"), file_bytes(folder / "plain"));
}

}  // namespace
}  // namespace roadcut::testing
