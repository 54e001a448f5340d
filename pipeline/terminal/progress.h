#pragma once

#include <condition_variable>
#include <functional>
#include <future>
#include <mutex>
#include <string>

#include "cch_order/order.h"
#include "pipeline/support/clock.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// One long stage: a bar with the time remaining on a terminal, and a line now and then in a log. Both go on
/// during a long step that reports nothing. The bar goes when this object does.
class Progress {
  public:
    Progress(Terminal& terminal, std::string label);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    /// Takes the finished share, from 0 to 1. Any thread may call it, and as often as it likes.
    void update(double share);

    /// Calls update().
    std::function<void(double)> callback();

    /// Reports and warns here, and cancels the computation on Ctrl-C and SIGTERM.
    RunControl control();

    [[nodiscard]] double seconds() const { return stopwatch_.seconds(); }

  private:
    /// The caller holds the mutex.
    void show_if_due();
    void tick_until_finished();

    Terminal& terminal_;
    std::string label_;
    Stopwatch stopwatch_;
    std::mutex mutex_;
    double share_ = 0;
    double next_showing_;  ///< By the stopwatch.
    bool is_finished_ = false;
    std::condition_variable finished_;
    std::future<void> ticker_;
};

/// "label [=====>    ]  52%, 12 s left", shorter than `columns` so that it never wraps.
std::string progress_bar(std::string_view label, double share, double elapsed_seconds, std::size_t columns);

}  // namespace roadcut
