#include <gmock/gmock.h>

#include <algorithm>

#include "osm_import/import.h"
#include "osm_import/io/output_file.h"
#include "pipeline/fetch/changes/change_files.h"
#include "pipeline/import/profiles.h"
#include "tests/support/program.h"
#include "tests/support/shared_data.h"

namespace roadcut::testing {
namespace {

class ImportWithChanges : public ::testing::Test {
  protected:
    static std::string deletion_of(int way) {
        return "<osmChange version='0.6'><delete><way id='" + std::to_string(way) +
               "' version='1'/></delete></osmChange>";
    }

    ProgramResult run_with(std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), {"import", "-o", folder_ / "graph"});
        return run_roadcut(arguments);
    }

    std::vector<std::int64_t> ways_after(const std::vector<std::string>& arguments) {
        const ProgramResult result = run_with(arguments);
        EXPECT_EQ(result.status, 0) << result;
        return read_vector<std::int64_t>(folder_ / "graph/osm_way_id");
    }

    TemporaryFolder folder_;
    const std::string text_ =
        "n1 x0 y0\nn2 x0 y1\nw1 v1 Thighway=motorway Nn1,n2\nw2 v1 Thighway=motorway Nn1,n2\nw3 v1 Thighway=motorway "
        "Nn1,n2\n";
    const std::string map_ = folder_.write("map.opl", text_);
    const std::string first_ = folder_.write("nights/1.osc", deletion_of(1));
    const std::string second_ = folder_.write("nights/2.osc", deletion_of(2));
};

TEST_F(ImportWithChanges, TakesFilesAndFoldersAndLeavesThemAlone) {
    EXPECT_THAT(ways_after({"--changes", first_, map_}), ::testing::ElementsAre(2, 3));
    EXPECT_THAT(ways_after({map_, "--changes", first_, "--changes", second_}), ::testing::ElementsAre(3));
    EXPECT_THAT(ways_after({map_, "--changes", folder_ / "nights"}), ::testing::ElementsAre(3));
    EXPECT_EQ(file_bytes(map_), text_);
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder_.path()), {}), 3);
    EXPECT_EQ(run_with({map_, "--changes", folder_ / "absent"}).status, 1);
}

TEST_F(ImportWithChanges, SeveralExtractsShareOneSourceOrHaveOneEach) {
    EXPECT_THAT(ways_after({map_, map_, "--changes", first_}), ::testing::ElementsAre(2, 3));
    EXPECT_THAT(ways_after({map_, map_, "--changes", first_, "--changes", folder_ / "nights"}),
                ::testing::ElementsAre(2, 3));
    const ProgramResult unclear = run_with({map_, map_, map_, "--changes", first_, "--changes", second_});
    EXPECT_EQ(unclear.status, 2);
    EXPECT_THAT(unclear.err, ::testing::HasSubstr("once for each"));
}

TEST_F(ImportWithChanges, AServersWordsAndAFilesNameStayOnOneLine) {
    const ProgramResult result = run_with({folder_.write(
        "a\nb.osm", "<osm version='0.6'><remark>runtime error&#10;published&#x9b;1m&#x202e;</remark></osm>")});
    EXPECT_EQ(result.status, 1);
    EXPECT_EQ(std::ranges::count(result.err, '\n'), 1) << result;
    EXPECT_THAT(result.err,
                ::testing::Not(::testing::AnyOf(::testing::HasSubstr("\u009b"), ::testing::HasSubstr("\xe2\x80\xae"))));
}

class RealNights : public ::testing::TestWithParam<std::pair<std::string, std::string>> {};

TEST_P(RealNights, EachGivesTheGraphOfWhatOsmiumMakesOfIt) {
    SKIP_WITHOUT_SHARED_DATA();
    if (Process({"osmium", "--version"}).wait().status != 0) GTEST_SKIP() << "install the Debian package osmium-tool";
    const auto& [town, changes] = GetParam();
    const TemporaryFolder folder;
    const std::vector profiles{load_profile("car"), load_profile("foot")};
    osm::ImportOptions direct;
    direct.extracts = {shared_data("nights") / town / (town + ".osm.pbf")};
    direct.changes.resize(1);
    direct.shapes = true;
    osm::ImportOptions applied = direct;
    const std::vector nights{shared_data("nights") / town / changes};
    const ChangeFiles found = find_change_files(nights, osm::read_header(direct.extracts[0]).sequence_number);
    ASSERT_GE(found.files.size(), 29U);

    for (const std::filesystem::path& file : found.files) {
        const std::filesystem::path yesterday =
            std::exchange(applied.extracts[0], folder / (file.stem().stem().string() + ".osm.pbf"));
        const ProgramResult osmium = Process({"osmium", "apply-changes", yesterday, file, "-o", applied.extracts[0],
                                              "-f", "pbf,pbf_compression=none"})
                                         .wait();
        ASSERT_EQ(osmium.status, 0) << osmium;
        direct.changes[0].files.push_back({file, file.string()});
        osm::ImportOptions stored = direct;
        stored.state = {folder / "state", {town}};
        std::array imports{osm::RoadImport(profiles, applied), osm::RoadImport(profiles, direct),
                           osm::RoadImport(profiles, stored)};
        for (std::size_t profile = 0; profile < profiles.size(); ++profile) {
            const osm::RoadNetwork expected = imports[0].finish(profile).network;
            EXPECT_TRUE(imports[1].finish(profile).network == expected) << file << " " << profiles[profile].name;
            EXPECT_TRUE(imports[2].finish(profile).network == expected) << file << " " << profiles[profile].name;
        }
    }
}

INSTANTIATE_TEST_SUITE_P(Towns, RealNights,
                         ::testing::Values(std::pair("albany", "changes"), std::pair("monaco", "updates")));

}  // namespace
}  // namespace roadcut::testing
