#include "pipeline/fetch/fetched_map.h"

#include <fmt/core.h>

#include "pipeline/stored/stored_json.h"
#include "pipeline/support/clock.h"

namespace roadcut {
namespace {

/// Earlier releases stored any date. Beside one from the future, all that a server has would seem old.
void forget_future_dates(StoredMap& map, Fetcher& fetcher) {
    if (fetcher.distrusts(map.position.timestamp, "the stored map's timestamp")) map.position.timestamp.reset();
    Validators& validators = map.served.validators;
    if (fetcher.distrusts(validators.modified_time(), "the stored extract's Last-Modified"))
        validators.last_modified.clear();
}

FetchedMap newest_map(const MapSource& source, const MapStore& store, const FetchRules& rules, FileFacts& facts,
                      Fetcher& fetcher) {
    std::optional<StoredMap> map;
    std::optional<std::int64_t> time_of_damaged;
    try {
        map = store.read();
        if (map) forget_future_dates(*map, fetcher);
        // The user has replaced the extract.
        if (map && !source.url && map->origin_sha256 != facts.checksum(source.file).sha256) map.reset();
        if (map) store.require_whole(*map, facts);
    } catch (const NewerFormat&) {
        throw;
    } catch (const RunError& error) {
        if (rules.offline) throw RunError(fmt::format("{}; build without --offline to fetch it again", error.what()));
        fetcher.warn(fmt::format("{}; the stored map must be fetched again", error.what()));
        if (map) time_of_damaged = map->position.timestamp;
        map.reset();
    }
    if (rules.offline) {
        if (map || !source.url) return {map, ""};
        throw RunError(source.url->shown() + ": it has not been downloaded yet; build once without --offline");
    }
    if (rules.dry_run) return {map, map ? news_on_server(source, *map, store, fetcher) : "nothing is fetched yet"};
    if (map && rules.run_started <= map->checked && map->checked <= microseconds_since_1970()) return {map, ""};
    return {update_map(source, std::move(map), time_of_damaged, store, facts, fetcher), ""};
}

}  // namespace

FetchedMap fetch_map(const MapSource& source, MapStore& store, const FetchRules& rules, FileFacts& facts,
                     Fetcher& fetcher) {
    if (rules.dry_run) return newest_map(source, store, rules, facts, fetcher);
    store.begin_writing(fetcher.label(),
                        [&] { fetcher.info("waiting for another roadcut that fetches the same map"); });
    FetchedMap fetched = newest_map(source, store, rules, facts, fetcher);
    store.end_writing();
    return fetched;
}

}  // namespace roadcut
