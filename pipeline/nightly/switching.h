#pragma once

#include <set>
#include <string>

#include "pipeline/nightly/outcome.h"
#include "pipeline/nightly/target.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

/// Notes on disk, before `current` moves, that `on_publish` must tell the engine. The note stays until the command
/// succeeds, so neither a crash nor a failing command leaves an engine on an old build for good.
void note_reload_due(const Target& target);

/// Runs the command if a reload is due. Returns why it failed, or else nothing.
std::string reload_if_due(const Target& target, Terminal& terminal);

/// Makes the newest earlier build that is whole the current one, bars the input of the one that it replaces, and
/// tells the engine. With `hold`, no night publishes until --accept-changes. The caller holds the RegionLock.
Outcome roll_back(const Target& target, bool hold, Terminal& terminal);

/// The profiles whose current build is older than the last night that published for the region.
std::set<std::string> profiles_left_alone(const RegionConfig& region);

}  // namespace roadcut
