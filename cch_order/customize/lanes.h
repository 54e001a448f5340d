#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

namespace roadcut {

/// One weight for each of several metrics. The loops are meant to become single vector instructions.
template <typename Weight, std::size_t kCount>
struct alignas(sizeof(Weight) * kCount) Lanes {
    /// Two of them can be added. shorten() never leaves a weight above it.
    static constexpr Weight kInfinite = std::numeric_limits<Weight>::max() / 2;

    std::array<Weight, kCount> of = all(kInfinite);

    Lanes operator+(const Lanes& other) const {
        Lanes sum;
        for (std::size_t lane = 0; lane < kCount; ++lane) sum.of[lane] = of[lane] + other.of[lane];
        return sum;
    }

    void shorten(Lanes other) {
        for (std::size_t lane = 0; lane < kCount; ++lane) other.of[lane] = std::min(of[lane], other.of[lane]);
        of = other.of;
    }

    /// Bit i tells whether lane i passes the test.
    template <typename Test>
    [[nodiscard]] unsigned where(const Test& test) const {
        unsigned bits = 0;
        for (std::size_t lane = 0; lane < kCount; ++lane) bits |= static_cast<unsigned>(test(of[lane])) << lane;
        return bits;
    }

  private:
    static constexpr std::array<Weight, kCount> all(Weight weight) {
        std::array<Weight, kCount> weights{};
        weights.fill(weight);
        return weights;
    }
};

#ifdef __x86_64__
template <typename Work>
[[gnu::target("avx2"), gnu::flatten]] void run_with_avx2(const Work& work) {
    work();
}
#endif

/// Runs a tight loop on the best vector unit that this processor has. The loop is compiled once for each.
template <typename Work>
void run_vectorized(const Work& work) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) return run_with_avx2(work);
#endif
    work();
}

}  // namespace roadcut
