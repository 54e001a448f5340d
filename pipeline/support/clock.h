#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

namespace roadcut {

/// Wall-clock time since its construction.
class Stopwatch {
  public:
    [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

/// Seconds since 1970 as "2024-03-01T02:30:00Z". Such texts sort by time.
std::string format_utc(std::int64_t unix_seconds);

std::string utc_now();

std::int64_t microseconds_since_1970();

}  // namespace roadcut
