#pragma once

#include <functional>

namespace roadcut {

/// Is called between the steps of a long computation, from any thread, and may throw to end it.
using Checkpoint = std::function<void()>;

/// The checkpoint of a computation that nobody will stop.
inline void never_stop() {}

}  // namespace roadcut
