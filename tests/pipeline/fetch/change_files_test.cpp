#include <fmt/format.h>
#include <gmock/gmock.h>

#include "osm_import/map_files.h"
#include "pipeline/fetch/changes/change_files.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/errors.h"
#include "tests/support/temporary_folder.h"

namespace roadcut::testing {
namespace {

using ::testing::HasSubstr;

class ChangeFolder : public ::testing::Test {
  protected:
    void add(std::initializer_list<const char*> names) {
        for (const char* name : names) folder.write(name, "");
    }

    void add_state(const std::string& name, int number, int day) {
        folder.write(name,
                     fmt::format("# note\nsequenceNumber={}\ntimestamp=2021-08-{:02}T20\\:21\\:43Z\n", number, day));
    }

    /// "FILE FILE -> NUMBER TIME", or the error.
    std::string found(std::optional<SequenceNumber> extract_number, const char* extract_time = "") {
        try {
            const ChangeFiles changes =
                find_change_files(std::vector{folder.path() / ""}, extract_number, osm::parse_utc(extract_time));
            std::string text;
            for (const auto& file : changes.files) text += file.lexically_relative(folder.path()).string() + ' ';
            text += "->";
            if (changes.sequence_number) text += fmt::format(" {}", *changes.sequence_number);
            return changes.timestamp ? text + ' ' + format_utc(*changes.timestamp) : text;
        } catch (const RunError& error) {
            return error.what();
        }
    }

    TemporaryFolder folder;
};

TEST_F(ChangeFolder, AppliesInTheOrderOfNamesAndNumbers) {
    add({"day-10.osc.gz", "day-9.OSC", "day-9b.osc.bz2", "notes.txt", "day-9.osc.md5", "._day-9.osc", ".new/x.osc"});
    EXPECT_EQ(found(3047), "day-9.OSC day-9b.osc.bz2 day-10.osc.gz ->");
}

TEST_F(ChangeFolder, MayBeEmptyButNotAbsent) {
    EXPECT_EQ(found(3047), "-> 3047");
    EXPECT_THROW(find_change_files(std::vector{folder / "absent"}, 3047), RunError);
}

TEST_F(ChangeFolder, WithALinkToItselfIsRefused) {
    std::filesystem::create_directory_symlink(".", folder / "latest");
    EXPECT_THAT(found(3047), HasSubstr("limit of 16"));
}

TEST_F(ChangeFolder, OfAServerAppliesFromTheNextNumberUpToItsState) {
    add({"000/002/998.osc.gz", "000/002/999.osc.gz", "000/003/000.osc.gz", "000/003/001.osc.gz"});
    add_state("state.txt", 3000, 30);
    EXPECT_EQ(found(2998), "000/002/999.osc.gz 000/003/000.osc.gz -> 3000 2021-08-30T20:21:43Z");
    EXPECT_EQ(found(3000), "-> 3000");
    EXPECT_THAT(found(std::nullopt),
                ::testing::StartsWith("000/002/998.osc.gz 000/002/999.osc.gz 000/003/000.osc.gz ->"));
}

TEST_F(ChangeFolder, NeverSkipsANumber) {
    add({"000/003/048.osc.gz", "000/003/050.osc.gz"});
    EXPECT_THAT(found(3046), HasSubstr("number 3047 is missing"));
    EXPECT_THAT(found(3047), HasSubstr("number 3049 is missing"));
    EXPECT_THAT(found(std::nullopt), HasSubstr("number 3049 is missing"));
    add_state("state.txt", 3051, 30);
    EXPECT_THAT(found(3049), HasSubstr("number 3051 is missing"));
}

TEST_F(ChangeFolder, KnowsNumbersInNamesFromDates) {
    add({"3047.osc.gz", "3048.osc.gz", "3050.osc.gz"});
    EXPECT_THAT(found(3047), HasSubstr("number 3049 is missing"));
    EXPECT_EQ(found(3049), "3047.osc.gz 3048.osc.gz 3050.osc.gz -> 3050");
    EXPECT_EQ(found(4693877), "3047.osc.gz 3048.osc.gz 3050.osc.gz ->");
}

TEST_F(ChangeFolder, TakesNumberAndTimeFromAStateFileBesideAChange) {
    add({"048.osc.gz"});
    add_state("048.state.txt", 3048, 2);
    EXPECT_EQ(found(3047), "048.osc.gz -> 3048 2021-08-02T20:21:43Z");
}

TEST_F(ChangeFolder, ReadsThreeDigitsAsTheEndOfTheNearestNumber) {
    add({"048.osc.gz", "076.osc.gz"});
    EXPECT_THAT(found(3047), HasSubstr("number 3049 is missing"));
    EXPECT_THAT(found(4693047), HasSubstr("number 4693049 is missing"));
    EXPECT_THROW(find_change_files(std::vector{folder / "076.osc.gz"}, 3047), RunError);
}

TEST_F(ChangeFolder, GoesOnFrom999To000) {
    add({"000.osc.gz", "001.osc.gz", "999.osc.gz"});
    EXPECT_EQ(found(2998), "999.osc.gz 000.osc.gz 001.osc.gz -> 3001");
    EXPECT_EQ(found(std::nullopt), "999.osc.gz 000.osc.gz 001.osc.gz ->");
    EXPECT_THAT(found(2997), HasSubstr("number 2998 is missing"));
}

TEST_F(ChangeFolder, MayHoldAllThousandNames) {
    for (int i = 0; i < 1000; ++i) folder.write(fmt::format("{:03}.osc", i), "");
    EXPECT_THAT(found(3047), ::testing::EndsWith("999.osc -> 3999"));
    EXPECT_THAT(found(3900), ::testing::EndsWith("999.osc -> 3999"));
}

TEST_F(ChangeFolder, LeavesOutWhatAStateFileProvesOld) {
    add({"10.osc", "21.osc"});
    add_state("10.state.txt", 10, 2);
    EXPECT_EQ(found(20), "21.osc -> 21");
    EXPECT_THAT(found(20, "2021-08-01T00:00:00Z"), HasSubstr("different servers"));
}

TEST_F(ChangeFolder, KnowsChangesOfOtherNamesByTheirContent) {
    for (const char* name : {"1.xml", "2.osc.xml", "3", "4.osc.part", "3.bak"}) folder.write(name, "<osmChange/>");
    folder.write("index.html", "<html>");
    folder.write("map.xml", "<osm/>");
    EXPECT_EQ(found(0), "1.xml 2.osc.xml 3 -> 3");
    folder.write("4.xz", "\3757zXZ");
    EXPECT_EQ(found(0), "1.xml 2.osc.xml 3 4.xz -> 4");
}

TEST_F(ChangeFolder, RefusesTheNumbersOfAnotherServer) {
    add({"000/003/048.osc.gz"});
    add_state("state.txt", 3048, 30);
    EXPECT_THAT(found(4693877, "2021-08-01T00:00:00Z"), HasSubstr("different servers"));
    EXPECT_EQ(found(3060, "2021-09-11T00:00:00Z"), "-> 3060");
}

TEST_F(ChangeFolder, RefusesAStateFileThatIsCutShort) {
    folder.write("state.txt", "sequenceNumber=3048\ntimestamp=2021-08-30T20\\:2");
    EXPECT_THAT(found(3047), HasSubstr("state.txt: it has no whole line 'timestamp=TIME'"));
    add({"000/003/048.osc.gz"});
    folder.write("state.txt", "timestamp=2021-08-30T20\\:21\\:43Z\nsequenceNumber=304");
    EXPECT_THAT(found(std::nullopt), HasSubstr("state.txt: its number 304 is below those of all change files"));
}

}  // namespace
}  // namespace roadcut::testing
