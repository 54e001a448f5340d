#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "pipeline/fetch/fetcher.h"
#include "pipeline/fetch/map_store.h"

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

}  // namespace roadcut
