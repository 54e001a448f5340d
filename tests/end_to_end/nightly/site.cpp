#include "tests/end_to_end/nightly/site.h"

#include <fmt/core.h>

namespace roadcut::testing {

namespace fs = std::filesystem;

std::string GridTown::text() const {
    std::string nodes;
    std::string ways;
    int street = 0;
    const auto add_street = [&](int from, int to) {
        if (++street == closed_street) return;
        ways += fmt::format(R"(<way id="{}" version="1" timestamp="{}"><nd ref="{}"/><nd ref="{}"/>)"
                            R"(<tag k="highway" v="primary"/><tag k="maxspeed" v="{}"/></way>)",
                            street, timestamp, from, to, maxspeed);
    };
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            const int id = first_id + row * columns + column;
            nodes += fmt::format(R"(<node id="{}" version="1" timestamp="{}" lat="{:.3f}" lon="{:.3f}"/>)", id,
                                 timestamp, 49 + row * 0.001, 8 + column * 0.001);
            if (column > 0) add_street(id - 1, id);
            if (row > 0) add_street(id - columns, id);
        }
    }
    return R"(<?xml version="1.0"?><osm version="0.6">)" + nodes + ways + "</osm>\n";
}

Site::Site() {
    configure("");
    fetch({});
}

void Site::configure(const std::string& keys) {
    folder.write("config.yaml", "defaults: {preset: fast}\nregions:\n  town: {extract: town.osm, " + keys + "}\n");
}

ProgramResult Site::run(const std::string& subcommand, std::vector<std::string> flags) const {
    flags.insert(flags.begin(), {subcommand, config});
    return run_roadcut(flags);
}

std::string Site::build(std::vector<std::string> flags) {
    flags.emplace_back("--json");
    last = run("build", flags);
    if (last.out.empty()) return last.err;
    const nlohmann::json row = nlohmann::json::parse(last.out).at("regions").at(0);
    return row.at("status").get<std::string>() + ": " + row.at("reason").get<std::string>();
}

std::string Site::current_build() const { return fs::read_symlink(current).filename(); }

nlohmann::json Site::manifest() const { return nlohmann::json::parse(file_bytes(current / "manifest.json")); }

::testing::AssertionResult Site::current_is_whole() const {
    const nlohmann::json files = manifest().at("files");
    std::string checksums;
    for (const std::string& name : names_in(current)) {
        if (name == "manifest.json") continue;
        if (!files.contains(name)) return ::testing::AssertionFailure() << "the manifest lacks " << name;
        checksums += files.at(name).at("sha256").get<std::string>() + "  " + (current / name).string() + '\n';
    }
    if (names_in(current).size() != files.size() + 1) return ::testing::AssertionFailure() << "a file is missing";
    TemporaryFolder scratch;
    const ProgramResult result = Process({"sha256sum", "--check", "--strict", scratch.write("sums", checksums)}).wait();
    return result.status == 0 ? ::testing::AssertionSuccess() : ::testing::AssertionFailure() << result;
}

std::set<std::string> Site::names_in(const fs::path& path) {
    std::set<std::string> names;
    for (const fs::directory_entry& entry : fs::directory_iterator(path)) names.insert(entry.path().filename());
    return names;
}

bool is_installed(const std::string& program) {
    return Process({"sh", "-c", "command -v \"$0\"", program}).wait().status == 0;
}

}  // namespace roadcut::testing
