#pragma once

#include <cstdint>

namespace roadcut {

/// The keys under `download`, which docs/configuration.md describes.
struct DownloadSettings {
    /// More than twice the planet's file.
    std::uint64_t max_bytes = 200'000'000'000;
    double stall_seconds = 30;
    std::uint64_t retries = 4;
    /// Before the first retry. Each further wait is twice as long.
    double wait_seconds = 1;
};

}  // namespace roadcut
