#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string_view>

#include "osm_import/io/errors.h"

namespace roadcut {

/// The release, such as "1.2.0".
std::string_view program_version();

/// Makes the process the same however it was started. Call it before any file is opened or thread is started.
///
/// - A closed standard stream becomes /dev/null.
/// - SIGINT, SIGTERM and SIGHUP set stop_flag(), and end the process two seconds later if the work has not unwound.
/// - A write beyond the file size limit, or to a pipe without a reader, fails instead of killing the process.
/// - A want of memory that nothing can catch, as in a destructor, ends it with a message and status 1.
void prepare_process();

/// Throws Stopped soon after a stop is requested.
void sleep_unless_stopped(double seconds);

/// If a stop was requested, ends the process by that signal, which is how a calling shell learns of it.
void exit_if_stop_requested();

inline constexpr unsigned kMostThreads = 1024;

/// The cores that this process may really use: the least of its affinity mask, its control groups' CPU quotas, and
/// what a cluster's scheduler granted the job.
unsigned available_threads();

/// The tightest CPU quota of this process's control groups (version 1 or 2), rounded up to whole cores. `root`
/// holds proc/ and sys/.
std::optional<unsigned> control_group_cores(const std::filesystem::path& root);

/// Runs the work in a oneTBB arena of this many threads, even if there are fewer cores, or of fewer if the system
/// cannot spare them.
void run_on_threads(unsigned threads, const std::function<void()>& work);

/// The threads of the arena that the caller runs in.
unsigned running_threads();

}  // namespace roadcut
