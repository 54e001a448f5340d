#pragma once

#include <fmt/core.h>

#include <cmath>
#include <ctime>
#include <span>
#include <string>
#include <vector>

namespace roadcut::bench {

/// Processor time, which other programs disturb less than they do the clock.
inline double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

class GeometricMean {
  public:
    void add(double value) {
        log_sum_ += std::log(value);
        ++count_;
    }
    [[nodiscard]] double value() const { return std::exp(log_sum_ / count_); }

  private:
    double log_sum_ = 0;
    int count_ = 0;
};

using Arguments = std::span<const std::string>;

/// The frame of a benchmark's main function.
template <typename Bench>
int run_bench(int argc, char** argv, int least_arguments, const char* usage, const Bench& bench) {
    if (argc <= least_arguments || argv[1][0] == '-') {
        fmt::print(stderr, "usage: {}\n", usage);
        return 2;
    }
    try {
        std::setvbuf(stdout, nullptr, _IOLBF, 0);
        bench(std::vector<std::string>(argv + 1, argv + argc));
        return 0;
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}\n", error.what());
        return 1;
    }
}

}  // namespace roadcut::bench
