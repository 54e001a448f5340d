#include <gtest/gtest.h>

#include <cstdlib>

#include "pipeline/support/process.h"

namespace roadcut {
namespace {

/// The default number of threads while a scheduler's variable has this value.
unsigned threads_with(const char* variable, const char* value) {
    setenv(variable, value, 1);
    const unsigned threads = available_threads();
    unsetenv(variable);
    return threads;
}

TEST(AvailableCores, AreNoMoreThanTheSchedulerAllotted) {
    const unsigned cores = available_threads();
    if (cores == 1) GTEST_SKIP() << "use a machine with two cores or more";
    for (const char* variable : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "PBS_NP", "NCPUS", "NSLOTS"}) {
        EXPECT_EQ(threads_with(variable, "1"), 1U) << variable;
        for (const char* no_limit : {"100000", "0", "-1", "", "many"}) {
            EXPECT_EQ(threads_with(variable, no_limit), cores) << variable << '=' << no_limit;
        }
    }
}

}  // namespace
}  // namespace roadcut
