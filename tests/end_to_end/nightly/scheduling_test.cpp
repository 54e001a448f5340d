#include <fmt/core.h>

#include "tests/end_to_end/nightly/site.h"

namespace roadcut::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;

class Snakemake : public Site {
  protected:
    void SetUp() override {
        if (!is_installed("snakemake")) GTEST_SKIP() << "install the Debian package snakemake";
        folder.write("config.yaml",
                     "defaults: {preset: fast, extract: town.osm}\n"
                     "regions: {town: {}, NO: {}, \"l'île, {x}=$y\": {}, large: {extract: large.osm}}\n");
        // Zeros, which take no room on disk: a large extract, and one that fails.
        fs::resize_file(folder.write("large.osm", ""), 100'000'000);
    }

    [[nodiscard]] ProgramResult snakemake(const std::vector<std::string>& mode) const {
        std::vector<std::string> command{
            "snakemake",   "--snakefile", fs::path(ROADCUT_SOURCE_DIR) / "configs/snakemake/Snakefile",
            "--directory", folder.path(), "--keep-going"};
        command.insert(command.end(), mode.begin(), mode.end());
        command.insert(command.end(), {"--config", "regions=config.yaml", std::string("roadcut=") + ROADCUT_PROGRAM});
        return Process(command).wait();
    }

    void expect_only_the_large_region_failed(const ProgramResult& result) const {
        EXPECT_EQ(result.status, 1) << result;
        for (const char* region : {"town", "NO", "l'île, {x}=$y"}) {
            EXPECT_EQ(run("check", {"--region", region}).status, 0) << region << result;
        }
        EXPECT_FALSE(fs::exists(folder / "out/large/car/current"));
    }
};

TEST_F(Snakemake, RunsEveryRegionEveryNightOnThisMachine) {
    expect_only_the_large_region_failed(snakemake({"--cores", "2"}));
    fetch({.closed_street = 1});
    folder.write("large.osm", GridTown().text());
    const ProgramResult second_night = snakemake({"--cores", "2"});
    EXPECT_EQ(second_night.status, 0) << second_night;
    EXPECT_EQ(current_build(), "000002");
    EXPECT_EQ(run("check").status, 0);
}

TEST_F(Snakemake, SubmitsOneJobForEachRegionWithItsThreadsAndMemory) {
    folder.write("submit.sh", "echo \"$1 $2\" >> submitted\nsh \"$3\" >&2\necho $$\n");
    expect_only_the_large_region_failed(
        snakemake({"--jobs", "4", "--cluster", "sh submit.sh {threads} {resources.mem_mb}"}));
    const std::string submitted = file_bytes(folder / "submitted");
    EXPECT_EQ(std::count(submitted.begin(), submitted.end(), '\n'), 4);
    EXPECT_THAT(submitted, HasSubstr("1 513\n"));
    EXPECT_THAT(submitted, HasSubstr("3 1712\n"));
}

using Systemd = Site;

TEST_F(Systemd, AcceptsTheServiceAndTheTimer) {
    if (!is_installed("systemd-analyze")) GTEST_SKIP() << "install the Debian package systemd";
    const fs::path units = ROADCUT_SOURCE_DIR "/configs/systemd";
    // The check wants every program to exist, and roadcut need not be installed.
    std::string service = file_bytes(units / "roadcut.service");
    constexpr std::string_view kStart = "ExecStart=roadcut ";
    service.replace(service.find(kStart), kStart.size(), fmt::format("ExecStart=\"{}\" ", ROADCUT_PROGRAM));
    const ProgramResult result = Process({"systemd-analyze", "verify", folder.write("roadcut.service", service),
                                          folder.write("roadcut.timer", file_bytes(units / "roadcut.timer"))})
                                     .wait();
    EXPECT_EQ(result.status, 0) << result;
    // A misspelt key is only a warning.
    EXPECT_THAT(result.err, ::testing::Not(HasSubstr("roadcut")));
}

}  // namespace
}  // namespace roadcut::testing
