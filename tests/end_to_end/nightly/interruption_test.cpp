#include <fmt/core.h>
#include <sys/resource.h>

#include <chrono>
#include <sstream>
#include <thread>

#include "tests/end_to_end/nightly/site.h"

namespace roadcut::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::AnyOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

/// Two nights are published and the third map is waiting, so the next build also prunes.
class Interruption : public Site {
  protected:
    void SetUp() override {
        configure("keep: 2, on_publish: [sh, -c, 'basename \"$ROADCUT_BUILD\" > out/told']");
        for (const int night : {1, 2}) {
            fetch({.rows = 5, .closed_street = night});
            ASSERT_THAT(build(), StartsWith("built"));
        }
        fetch({.rows = 5, .closed_street = 3});
        fs::copy(folder / "out", folder / "saved", fs::copy_options::recursive | fs::copy_options::copy_symlinks);
    }

    void restore_output() const {
        fs::remove_all(folder / "out");
        fs::copy(folder / "saved", folder / "out", fs::copy_options::recursive | fs::copy_options::copy_symlinks);
    }

    /// What must hold after any interrupted build, and after the run that follows it.
    void expect_recovery() {
        EXPECT_THAT(current_build(), AnyOf("000002", "000003"));
        EXPECT_TRUE(current_is_whole());
        build();
        EXPECT_EQ(last.status, 0) << last;
        EXPECT_EQ(current_build(), "000003");
        EXPECT_EQ(file_bytes(folder / "out/told"), "000003\n");
        EXPECT_THAT(names_in(store), ElementsAre("builds", "current"));
        EXPECT_THAT(names_in(store / "builds"), ElementsAre("000002", "000003"));
    }

    /// Has strace do `fault` at each call, in turn, by which the command changes the disk. Returns their number.
    int at_every_change(const std::string& fault, const std::vector<std::string>& arguments,
                        const std::function<void(const ProgramResult&)>& judge) {
        int points = 0;
        // Processors differ in which of the calls they have.
        for (const char* calls : {"?mkdir,?mkdirat", "write", "fsync", "?rename,?renameat,?renameat2",
                                  "?symlink,?symlinkat", "?unlink,?unlinkat", "?rmdir"}) {
            for (int nth = 1; !HasFailure(); ++nth, ++points) {
                SCOPED_TRACE(fmt::format("{} at call {} of {}", fault, nth, calls));
                restore_output();
                std::vector<std::string> command{"strace",
                                                 "-o",
                                                 folder / "trace",
                                                 fmt::format("--trace={}", calls),
                                                 fmt::format("--inject={}:{}:when={}", calls, fault, nth),
                                                 ROADCUT_PROGRAM};
                command.insert(command.end(), arguments.begin(), arguments.end());
                const ProgramResult result = Process(command).wait();
                if (result.status != 128 + SIGKILL &&
                    file_bytes(folder / "trace").find("INJECTED") == std::string::npos)
                    break;
                judge(result);
            }
        }
        return points;
    }

    static void wait_until(const std::function<bool()>& happened) {
        for (int tries = 0; !happened(); ++tries) {
            ASSERT_LT(tries, 60'000) << "it never happened";
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }
};

class TracedInterruption : public Interruption {
  protected:
    void SetUp() override {
        if (Process({"strace", "true"}).wait().status != 0) GTEST_SKIP() << "install strace and let it trace";
        Interruption::SetUp();
    }
};

TEST_F(TracedInterruption, AKillAtAnyChangeToTheDiskLeavesAWholeBuild) {
    std::set<std::string> left_current;
    const int points = at_every_change("signal=KILL", {"build", config, "--quiet"}, [&](const ProgramResult&) {
        left_current.insert(current_build());
        expect_recovery();
    });
    EXPECT_GT(points, 50);
    EXPECT_THAT(left_current, ElementsAre("000002", "000003"));
}

TEST_F(TracedInterruption, AFullDiskAtAnyChangeIsReportedAndLeavesAWholeBuild) {
    const int points = at_every_change("error=ENOSPC", {"build", config, "--quiet"}, [&](const ProgramResult& result) {
        EXPECT_THAT(result.status, AnyOf(0, 1));
        if (result.status == 1 || current_build() == "000002") {
            EXPECT_EQ(result.status, 1);
            EXPECT_THAT(result.err, HasSubstr("No space left on device"));
        }
        expect_recovery();
    });
    EXPECT_GT(points, 50);
}

TEST_F(TracedInterruption, EveryFileIsOnDiskBeforeItsBuildIsPublished) {
    const fs::path trace = folder / "trace";
    ASSERT_EQ(Process({"strace", "-fyo", trace, "--trace=fsync", ROADCUT_PROGRAM, "build", config}).wait().status, 0);
    // strace gives the path that a file has at the time of the call.
    std::size_t synced_while_staged = 0;
    std::istringstream calls(file_bytes(trace));
    for (std::string call; std::getline(calls, call);) {
        if (call.find("/.staging/") != std::string::npos) ++synced_while_staged;
    }
    EXPECT_EQ(current_build(), "000003");
    EXPECT_EQ(synced_while_staged, names_in(current).size());
}

TEST_F(TracedInterruption, AKilledRollbackIsNeverUndoneByTheNextNight) {
    fetch({.rows = 5, .closed_street = 2});
    const int points =
        at_every_change("signal=KILL", {"rollback", config, "--region", "town"}, [&](const ProgramResult&) {
            const std::string left = current_build();
            EXPECT_TRUE(current_is_whole());
            EXPECT_THAT(build(), StartsWith("skipped"));
            EXPECT_EQ(current_build(), left);
            EXPECT_EQ(file_bytes(folder / "out/told"), left + "\n");
        });
    EXPECT_GT(points, 8);
}

TEST_F(Interruption, AFileSizeLimitLeavesTheOldBuild) {
    const rlim_t largest_file = fs::file_size(current / "report.html");
    for (rlim_t bytes = 0; bytes < largest_file - 100; bytes += 100 + bytes / 2) {
        SCOPED_TRACE(bytes);
        restore_output();
        const ProgramResult result = run_roadcut({"build", config}, [bytes] {
            const rlimit limit{bytes, bytes};
            setrlimit(RLIMIT_FSIZE, &limit);
        });
        EXPECT_EQ(result.status, 1);
        EXPECT_EQ(current_build(), "000002");
        EXPECT_THAT(names_in(store), ElementsAre("builds", "current"));
        expect_recovery();
    }
}

TEST_F(Interruption, ASignalStopsABuildAndLeavesNoRemains) {
    configure("preset: best");
    fetch({.rows = 200, .columns = 200});
    for (const int signal : {SIGINT, SIGTERM}) {
        Process process({ROADCUT_PROGRAM, "build", config});
        wait_until([&] { return fs::exists(store / ".staging/head"); });
        process.send(signal);
        const ProgramResult result = process.wait();
        EXPECT_EQ(result.status, 128 + signal);
        EXPECT_THAT(result.err, HasSubstr("stopped by a signal"));
        EXPECT_EQ(current_build(), "000002");
        EXPECT_THAT(names_in(store), ElementsAre("builds", "current"));
    }
}

TEST_F(Interruption, TheLockExcludesOtherRunsAndDiesWithItsHolder) {
    // The command outlives the holder, until the test's folder goes.
    configure("on_publish: [sh, -c, 'touch waiting; while [ -e waiting ]; do sleep 0.05; done']");
    Process holder({ROADCUT_PROGRAM, "build", config});
    wait_until([&] { return fs::exists(folder / "waiting"); });
    configure("");
    EXPECT_THAT(build({"--force"}), HasSubstr("another roadcut is working"));
    EXPECT_THAT(roll_back().err, HasSubstr("another roadcut is working"));
    EXPECT_EQ(run("check").status, 0);
    holder.send(SIGKILL);
    holder.wait();
    EXPECT_THAT(build({"--force"}), StartsWith("built"));
}

}  // namespace
}  // namespace roadcut::testing
