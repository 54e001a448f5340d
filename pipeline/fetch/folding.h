#pragma once

#include "pipeline/fetch/fetcher.h"
#include "pipeline/fetch/map_store.h"

namespace roadcut {

/// Keeps a store from growing for ever: once the changes are many or large, they are written into a new extract,
/// which takes their place in `map`. If that fails, as on a full disk, it warns and leaves the map as it was.
void fold_if_due(StoredMap& map, const MapStore& store, Fetcher& fetcher);

}  // namespace roadcut
