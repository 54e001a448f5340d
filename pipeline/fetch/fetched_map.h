#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "pipeline/fetch/http/fetcher.h"
#include "pipeline/fetch/store/map_store.h"

namespace roadcut {

/// What a run may do to get a map.
struct FetchRules {
    /// Asks no server.
    bool offline = false;
    /// Writes nothing, and so downloads nothing.
    bool dry_run = false;
    /// A map that another region or process has fetched since this moment is taken as it is. In microseconds since
    /// 1970.
    std::int64_t run_started = 0;
};

struct FetchedMap {
    /// Empty only in a dry run, and offline for an extract of the user's.
    std::optional<StoredMap> map;
    /// In a dry run, what a real one would fetch.
    std::string news;
};

/// The newest map of a source that the rules allow. Its files stay for as long as the store object does. A stored map
/// that is damaged is fetched again. Throws a RunError.
FetchedMap fetch_map(const MapSource& source, MapStore& store, const FetchRules& rules, FileFacts& facts,
                     Fetcher& fetcher);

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
