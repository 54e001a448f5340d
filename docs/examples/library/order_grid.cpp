// Orders a grid of streets through roadcut's library, and prints its nodes by rank.
#include <roadcut/roadcut.h>

#include <iostream>

int main() {
    constexpr std::uint32_t kSide = 40;
    std::vector<std::uint32_t> tail;
    std::vector<std::uint32_t> head;
    for (std::uint32_t node = 0; node < kSide * kSide; ++node) {
        if (node % kSide > 0) {
            tail.push_back(node);
            head.push_back(node - 1);
        }
        if (node >= kSide) {
            tail.push_back(node);
            head.push_back(node - kSide);
        }
    }

    roadcut::CchOrderOptions options;
    options.progress = [](double share) { std::cerr << '\r' << static_cast<int>(100 * share) << '%'; };
    const std::vector<std::uint32_t> order = roadcut::cch_order(kSide * kSide, tail, head, options);
    std::cerr << '\n';

    for (const std::uint32_t node : order) std::cout << node << '\n';
}
