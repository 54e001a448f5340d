#include <gmock/gmock.h>

#include <fstream>
#include <iomanip>
#include <map>
#include <sstream>

#include "osm_import/io/errors.h"
#include "osm_import/state/state_file.h"
#include "tests/osm_import/changing_map.h"

namespace roadcut::testing {
namespace {

using ::testing::HasSubstr;

class StoredStateTest : public ::testing::Test {
  protected:
    using Files = std::map<std::string, std::string>;

    StoredStateTest() { map_.add_change("w1 v2 Thighway=motorway Nn2,n1\n"); }

    /// Imports through the state, which must make no difference. Returns the warnings.
    Texts import_and_compare(const osm::Profile& profile = built_in("car")) {
        Texts warnings;
        osm::ImportOptions options = map_.with_state();
        options.warn = [&](const std::string& warning) { warnings.push_back(warning); };
        EXPECT_EQ(osm::import_roads(profile, options).network, osm::import_roads(profile, map_.options).network);
        return warnings;
    }

    [[nodiscard]] Files state() const {
        Files files;
        for (const auto& file : std::filesystem::directory_iterator(map_.state_folder())) {
            files[file.path().filename()] = file_bytes(file);
        }
        return files;
    }

    void set_state(const Files& files) const {
        std::filesystem::remove_all(map_.state_folder());
        std::filesystem::create_directory(map_.state_folder());
        for (const auto& [name, bytes] : files) std::ofstream(map_.state_folder() / name, std::ios::binary) << bytes;
    }

    ChangingMap map_{nodes_in_a_row(1, 9) +
                     "w1 v1 Thighway=motorway Nn1,n2\nw2 v1 Thighway=path,colour=red Nn2,n3\n"
                     "w3 v1 Tbuilding=yes Nn4,n5\nw4 v1 Thighway=motorway Nn2,n9,n77\nw5 v1 Tman_made=pier Nn3,n6\n"};
};

TEST_F(StoredStateTest, ANightReadsNeitherOldChangesNorAnExtractThatItDoesNotNeed) {
    import_and_compare();
    map_.add_change("n20 v1 x1 y1\nw9 v1 Thighway=motorway Nn9,n20\nw1 v3 dD\n");
    const osm::RoadNetwork expected = osm::import_roads(built_in("car"), map_.options).network;
    // Only the signature of the extract is left.
    std::filesystem::resize_file(map_.options.extracts[0], 30);
    std::filesystem::remove(map_.options.changes[0].files[0].file);
    EXPECT_EQ(osm::import_roads(built_in("car"), map_.with_state()).network, expected);
}

TEST_F(StoredStateTest, ItServesAnyOtherProfile) {
    import_and_compare();
    osm::Profile fussy = built_in("foot");
    fussy.speed_caps["colour"]["red"] = 1;
    for (const osm::Profile& profile : {built_in("foot"), fussy, built_in("bike"), built_in("car")}) {
        EXPECT_EQ(import_and_compare(profile), Texts{}) << profile.name;
    }
}

TEST_F(StoredStateTest, ItFollowsOtherExtractsAndOtherChanges) {
    map_.add_change("w3 v2 Thighway=motorway Nn4,n5\n");
    import_and_compare();
    map_.options.changes[0].files.pop_back();
    EXPECT_EQ(import_and_compare(), Texts{});
    map_.options.changes[0].files.clear();
    map_.add_change("w4 v2 dD\n");
    EXPECT_EQ(import_and_compare(), Texts{});
    map_.add_extract("n77 x1 y1\nw8 v1 Thighway=motorway Nn5,n77\n");
    map_.add_change("w8 v2 Thighway=motorway Nn6,n77\n", 1);
    EXPECT_EQ(import_and_compare(), Texts{});

    osm::ImportOptions other;
    other.state = {map_.state_folder(), {"another extract"}};
    EXPECT_EQ(
        arcs_of(import_map(nodes_in_a_row(7, 8) + "w1 Thighway=motorway Nn7,n8\n", built_in("car"), other).network),
        Texts{"7>8"});
    EXPECT_EQ(state().size(), 2U) << "the stored changes are gone";
}

TEST_F(StoredStateTest, ItStopsGrowingWhenTheSameObjectsChange) {
    std::size_t settled_size = 0;
    for (int night = 0; night < 12; ++night) {
        map_.add_change("w3 v" + std::to_string(10 + night) +
                        (night % 2 == 0 ? " Thighway=motorway Nn4,n5\n" : " dD\n"));
        import_and_compare();
        if (night == 0) settled_size = state().at("roads").size();
        EXPECT_EQ(state().at("roads").size(), settled_size);
        EXPECT_EQ(state().size(), 3U);
    }
}

TEST_F(StoredStateTest, WhateverIsDamagedIsMadeAgain) {
    import_and_compare();
    const Files intact = state();
    ASSERT_FALSE(intact.empty());
    for (const auto& [name, bytes] : intact) {
        Texts spoilt{"", bytes.substr(0, bytes.size() / 2), std::string(bytes.size(), '\0')};
        for (std::size_t i = 0; i < bytes.size(); i += 7) {
            spoilt.push_back(bytes);
            spoilt.back()[i] = static_cast<char>(bytes[i] ^ 1);
        }
        for (const std::string& damaged : spoilt) {
            Files files = intact;
            files[name] = damaged;
            set_state(files);
            EXPECT_THAT(import_and_compare(),
                        ::testing::ElementsAre(HasSubstr(name + ": the stored state is damaged")));
            EXPECT_EQ(import_and_compare(), Texts{});
        }
        std::filesystem::remove(map_.state_folder() / name);
        import_and_compare();
    }
}

TEST_F(StoredStateTest, StateOfAnotherVersionIsMadeAgainWithoutAWord) {
    import_and_compare();
    const Files intact = state();
    std::string later = "roadcut state\n\x7e in another layout";
    later +=
        (std::ostringstream() << std::hex << std::setw(8) << std::setfill('0') << osm::checksum_of_state(later)).str();
    set_state({{"roads-index", later}, {"changes-0", later}, {"roads", "anything"}});
    EXPECT_EQ(import_and_compare(), Texts{});
    EXPECT_EQ(state(), intact);
}

// Files are only appended to, or replaced in one step, so these are all the states that a kill can leave.
TEST_F(StoredStateTest, ItSurvivesAKillAtAnyMoment) {
    import_and_compare();
    const Files before = state();
    map_.add_change("w3 v2 Thighway=motorway Nn4,n5\n");
    import_and_compare();
    const Files after = state();
    ASSERT_GT(after.at("roads").size(), before.at("roads").size());
    for (const Files& earlier : {Files(), before}) {
        const std::size_t kept = earlier.empty() ? 0 : before.at("roads").size();
        for (std::size_t size = kept; size <= after.at("roads").size(); size += 5) {
            Files files = earlier;
            files["roads"] = after.at("roads").substr(0, size);
            files["roads-index.new"] = after.at("roads-index").substr(0, size / 4);
            files[size % 2 == 0 ? "changes-0" : "changes-0.new"] = after.at("changes-0");
            set_state(files);
            EXPECT_EQ(import_and_compare(), Texts{});
            EXPECT_EQ(state().size(), 3U);
        }
    }
}

TEST_F(StoredStateTest, AFolderThatCannotBeMadeIsNamed) {
    std::ofstream(map_.state_folder()) << "a file";
    EXPECT_THAT([&] { import_and_compare(); }, ::testing::ThrowsMessage<RunError>(HasSubstr("state: cannot create")));
}

}  // namespace
}  // namespace roadcut::testing
