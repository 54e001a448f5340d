#pragma once

#include <optional>
#include <string>

#include "pipeline/fetch/fetcher.h"
#include "pipeline/fetch/map_store.h"

namespace roadcut {

/// Brings a store up to date by the cheapest way, and returns what it holds then. `stored` is what it held, if that
/// was whole. The caller has begun writing. Throws a RunError, and leaves a whole map in the store if there was one.
StoredMap update_map(const MapSource& source, std::optional<StoredMap> stored, const MapStore& store, FileFacts& facts,
                     Fetcher& fetcher);

/// What the server has that the store lacks, in words; empty for nothing. Downloads no map and no change.
std::string news_on_server(const MapSource& source, const StoredMap& stored, Fetcher& fetcher);

}  // namespace roadcut
