#pragma once

#include "osm_import/io/errors.h"

namespace roadcut {

/// From now on SIGINT, SIGTERM and SIGHUP set stop_flag(), and end the process two seconds later if the work has
/// not unwound by then. A write beyond the file size limit fails instead of killing the process.
void install_signal_handlers();

/// Throws Stopped soon after a stop is requested.
void sleep_unless_stopped(double seconds);

/// If a stop was requested, ends the process by that signal, which is how a calling shell learns of it.
void exit_if_stop_requested();

}  // namespace roadcut
