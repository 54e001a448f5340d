#pragma once

#include <cstdint>

#include "pipeline/publish/rollback_record.h"

namespace roadcut {

/// Removes the builds before the current one, except the newest `keep` - 1 that were not rolled back. Only files
/// that a manifest lists go, so whatever someone else put there stays, with its folder.
void prune_builds(const BuildStore& store, const RollbackRecord& rolled_back, std::uint64_t keep);

}  // namespace roadcut
