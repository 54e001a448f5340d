#pragma once

#include <filesystem>
#include <functional>
#include <optional>

namespace roadcut {

inline constexpr unsigned kMostThreads = 1024;

/// The cores that this process may really use: the least of its affinity mask, its control groups' CPU quotas, and
/// what a cluster's scheduler granted the job.
unsigned available_threads();

/// The tightest CPU quota of this process's control groups (version 1 or 2), rounded up to whole cores. `root`
/// holds proc/ and sys/.
std::optional<unsigned> control_group_cores(const std::filesystem::path& root);

/// Runs the work in a oneTBB arena of exactly this many threads, even if there are fewer cores.
void run_on_threads(unsigned threads, const std::function<void()>& work);

}  // namespace roadcut
