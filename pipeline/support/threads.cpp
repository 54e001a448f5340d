#include "pipeline/support/threads.h"

#include <malloc.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <string>

#include "pipeline/support/numbers.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

constexpr int kLargeBlockBytes = 512 * 1024;

constexpr std::array kGrantedCoresVariables{
    "SLURM_CPUS_PER_TASK",  // Only in a job that asked with --cpus-per-task.
    "SLURM_CPUS_ON_NODE",   // In every Slurm job.
    "PBS_NP",               // Torque.
    "NCPUS",                // PBS Professional and OpenPBS.
    "NSLOTS",               // Grid Engine.
    "LSB_DJOB_NUMPROC",     // LSF.
};

std::optional<unsigned> quota_of_group(const fs::path& group) {
    // "max" in version 2 and -1 in version 1 mean no quota.
    long long quota = 0;
    long long period = 0;
    if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
        std::ifstream(group / "cpu.cfs_quota_us") >> quota;
        std::ifstream(group / "cpu.cfs_period_us") >> period;
    }
    if (quota <= 0 || period <= 0) return std::nullopt;
    return static_cast<unsigned>(std::min<long long>((quota + period - 1) / period, kMostThreads));
}

}  // namespace

std::optional<unsigned> control_group_cores(const fs::path& root) {
    std::optional<unsigned> least;
    std::ifstream groups(root / "proc/self/cgroup");
    std::string id;
    std::string controllers;
    std::string group;
    while (std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, group)) {
        if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
        // A quota on any group above ours binds us too. In a container, only the topmost may be visible.
        for (fs::path below = fs::path(group).relative_path();; below = below.parent_path()) {
            const auto cores = quota_of_group(root / "sys/fs/cgroup" / controllers / below);
            if (cores) least = std::min(*cores, least.value_or(*cores));
            if (below.empty()) break;
        }
    }
    return least;
}

unsigned available_threads() {
    std::uint64_t threads = static_cast<unsigned>(tbb::info::default_concurrency());
    threads = std::min<std::uint64_t>(threads, control_group_cores("/").value_or(kMostThreads));
    // Schedulers do not always confine a job to the cores that they grant it.
    for (const char* variable : kGrantedCoresVariables) {
        const char* text = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): nothing sets the environment.
        const auto granted = parse_whole_number(text == nullptr ? "" : text);
        if (granted && *granted > 0) threads = std::min(threads, *granted);
    }
    return static_cast<unsigned>(threads);
}

void run_on_threads(unsigned threads, const std::function<void()>& work) {
    // Each thread has a heap of its own, which keeps what was freed in it. Large blocks go straight back to the
    // system instead, or memory would grow with the threads.
    if (threads > 2) mallopt(M_MMAP_THRESHOLD, kLargeBlockBytes);  // NOLINT(concurrency-mt-unsafe): no thread runs yet.
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    tbb::task_arena arena(static_cast<int>(threads));
    arena.execute(work);
}

}  // namespace roadcut
