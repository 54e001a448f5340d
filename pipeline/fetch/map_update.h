#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "pipeline/fetch/fetcher.h"
#include "pipeline/fetch/map_store.h"

namespace roadcut {

/// Brings a store up to date by the cheapest way, and returns what it holds then. `stored` is what it held, if that
/// was whole. If it was damaged, no map older than `time_of_damaged` takes its place. The caller has begun writing.
/// Throws a RunError, and leaves a whole map in the store if there was one.
StoredMap update_map(const MapSource& source, std::optional<StoredMap> stored,
                     std::optional<std::int64_t> time_of_damaged, const MapStore& store, FileFacts& facts,
                     Fetcher& fetcher);

/// What update_map would fetch, in words; empty for nothing. It decides, warns and throws as that does, as far as it
/// can without downloading a map or a change, and writes nothing.
std::string news_on_server(const MapSource& source, const StoredMap& stored, const MapStore& store, Fetcher& fetcher);

}  // namespace roadcut
