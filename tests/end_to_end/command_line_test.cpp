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

TEST(CommandLine, EverySubcommandsHelpHasExamples) {
    for (const std::string name :
         {"build", "rollback", "check", "import", "generate", "order", "separate", "evaluate", "verify", "diff"}) {
        const ProgramResult result = run_roadcut({name, "--help"});
        EXPECT_EQ(result.status, 0);
        EXPECT_THAT(result.out, HasSubstr("Examples:\n  roadcut " + name));
    }
}

TEST(CommandLine, SuggestsWhatWasMeant) {
    EXPECT_THAT(run_roadcut({"biuld"}).err, HasSubstr("did you mean 'build'?"));
    const ProgramResult result = run_roadcut({"build", "regions.yaml", "--dryrun"});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr("did you mean '--dry-run'?"));
}

}  // namespace
}  // namespace roadcut::testing
