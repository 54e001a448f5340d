#include <gmock/gmock.h>

#include "tests/support/program.h"

namespace roadcut::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::MatchesRegex;

TEST(CommandLine, PrintsItsVersion) {
    const ProgramResult result = run_roadcut({"--version"});
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.out, MatchesRegex("roadcut [0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST(CommandLine, WithoutASubcommandPointsToTheHelp) {
    const ProgramResult result = run_roadcut({});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr("roadcut --help"));
}

}  // namespace
}  // namespace roadcut::testing
