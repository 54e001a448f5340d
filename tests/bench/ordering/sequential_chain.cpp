#include "tests/bench/ordering/sequential_chain.h"

#include <algorithm>

#include "pipeline/support/clock.h"
#include "separator/support/tasks.h"

namespace roadcut {
namespace {

/// The time that enough cores would have saved so far.
double seconds_saved = 0;

double chain_seconds(const std::function<void()>& work) {
    const Stopwatch stopwatch;
    const double saved_before = seconds_saved;
    work();
    return stopwatch.seconds() - (seconds_saved - saved_before);
}

}  // namespace

// The linker takes this in place of the library's.
void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task) {
    double all = 0;
    double longest = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const double seconds = chain_seconds([&] { task(i); });
        all += seconds;
        longest = std::max(longest, seconds);
    }
    seconds_saved += all - longest;
}

double bench::sequential_share(const std::function<void()>& work) {
    const Stopwatch stopwatch;
    const double chain = chain_seconds(work);
    return chain / stopwatch.seconds();
}

}  // namespace roadcut
