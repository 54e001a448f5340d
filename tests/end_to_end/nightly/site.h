#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <set>
#include <string>
#include <vector>

#include "tests/support/program.h"

namespace roadcut::testing {

/// A town of streets in a grid, each from one crossing to the next.
struct GridTown {
    int rows = 12;
    int columns = 12;
    /// Leaves out the street of this number, if it is not 0.
    int closed_street = 0;
    int maxspeed = 50;
    int first_id = 1;
    std::string timestamp = "2024-05-01T00:00:00Z";

    /// As OSM XML.
    [[nodiscard]] std::string text() const;
};

/// An operator's folder: config.yaml with the region `town`, its extract town.osm, and the output.
class Site : public ::testing::Test {
  protected:
    Site();

    /// Takes further keys of the region, as the inside of a flow map.
    void configure(const std::string& keys);
    void fetch(const GridTown& town) { folder.write("town.osm", town.text()); }

    /// Runs a subcommand on the configuration.
    [[nodiscard]] ProgramResult run(const std::string& subcommand, std::vector<std::string> flags = {}) const;
    /// Builds, and returns the first row of the table as "status: reason".
    std::string build(std::vector<std::string> flags = {});
    [[nodiscard]] ProgramResult roll_back() const { return run("rollback", {"--region", "town"}); }

    /// The name of the build that `current` points to.
    [[nodiscard]] std::string current_build() const;
    [[nodiscard]] nlohmann::json manifest() const;
    /// Compares `current` with its manifest by sha256sum, which knows nothing of roadcut.
    [[nodiscard]] ::testing::AssertionResult current_is_whole() const;
    static std::set<std::string> names_in(const std::filesystem::path& path);

    TemporaryFolder folder;
    const std::filesystem::path config = folder / "config.yaml";
    const std::filesystem::path store = folder / "out/town/car";
    const std::filesystem::path current = store / "current";
    /// Of the latest build().
    ProgramResult last;
};

bool is_installed(const std::string& program);

}  // namespace roadcut::testing
