#include "tests/bench/ordering/sequential_chain.h"

#include <algorithm>

#include "pipeline/support/clock.h"
#include "separator/support/tasks.h"

namespace roadcut::bench {
namespace {

/// Runs tasks one after the other, and keeps account of the time that enough cores would have saved.
class ChainTimer : public TaskRunner {
  public:
    double chain_seconds(const std::function<void()>& work) const {
        const Stopwatch stopwatch;
        const double saved_before = seconds_saved_;
        work();
        return stopwatch.seconds() - (seconds_saved_ - saved_before);
    }

    void run(std::size_t count, const IndexedTask& task) override {
        double all = 0;
        double longest = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const double seconds = chain_seconds([&] { task(i); });
            all += seconds;
            longest = std::max(longest, seconds);
        }
        seconds_saved_ += all - longest;
    }

  private:
    double seconds_saved_ = 0;
};

}  // namespace

double sequential_share(const std::function<void()>& work) {
    ChainTimer timer;
    const Stopwatch stopwatch;
    const double chain = timer.chain_seconds(work);
    return chain / stopwatch.seconds();
}

}  // namespace roadcut::bench
