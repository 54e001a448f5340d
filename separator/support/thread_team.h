#pragma once

#include <functional>

namespace roadcut {

/// Runs the work in a oneTBB arena of this many threads, the calling one included, or of fewer if the system cannot
/// spare them. The threads end with the call.
///
/// oneTBB's own workers would not do: they start each other, and end the process when one cannot be started.
void run_on_thread_team(unsigned threads, const std::function<void()>& work);

}  // namespace roadcut
