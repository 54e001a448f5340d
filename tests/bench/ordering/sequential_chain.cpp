#include "tests/bench/ordering/sequential_chain.h"

#include <algorithm>

#include "separator/support/tasks.h"
#include "tests/bench/ordering/measure.h"

namespace roadcut::bench {
namespace {

/// Runs tasks one after the other, and keeps account of the time that enough cores would have saved. That is
/// processor time, or any task that another program interrupted would count as the longest.
class ChainTimer : public TaskRunner {
  public:
    double chain_seconds(const std::function<void()>& work) const {
        const double start = cpu_seconds();
        const double saved_before = seconds_saved_;
        work();
        return cpu_seconds() - start - (seconds_saved_ - saved_before);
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
    const double start = cpu_seconds();
    const double chain = timer.chain_seconds(work);
    return chain / (cpu_seconds() - start);
}

}  // namespace roadcut::bench
