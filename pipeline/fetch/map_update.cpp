#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>

#include "osm_import/map_files.h"
#include "pipeline/fetch/changes/change_files.h"
#include "pipeline/fetch/changes/change_server.h"
#include "pipeline/fetch/fetched_map.h"
#include "pipeline/fetch/http/http_client.h"
#include "pipeline/fetch/store/map_store.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/numbers.h"
#include "pipeline/terminal/progress.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

/// The size of changes varies a hundredfold from day to day, so one or two say little about the rest.
constexpr std::uint64_t kChangesForAnEstimate = 3;
/// Servers publish at least daily. After a longer silence, it is worth a look whether the extract has moved on.
constexpr std::int64_t kSecondsUntilFrozen = std::int64_t{2} * 24 * 3600;
/// A dry run asks whether so many changes are there. Minutely ones would take it too long.
constexpr std::uint64_t kMostChangesToLookFor = 100;

/// Empty if the header names nothing that we could ask.
std::string changes_url_in(const osm::MapHeader& header) {
    try {
        return header.sequence_number || header.timestamp ? Address(header.base_url).identity() : "";
    } catch (const std::invalid_argument&) {
        return {};
    }
}

MapPosition position_in(const osm::MapHeader& header) {
    return {header.sequence_number, lies_in_the_future(header.timestamp.value_or(0)) ? std::nullopt : header.timestamp};
}

std::optional<Address> address_of_changes(const MapSource& source, const StoredMap& map) {
    if (source.changes.server) return source.changes.server;
    if (!source.url || !source.changes.paths.empty() || map.changes_url.empty()) return std::nullopt;
    return source.url->on_same_host(Address(map.changes_url));
}

/// Decides between changes and the extract. The steps up to download_changes return false if the extract has replaced
/// the map or the address of its changes, so that all begins anew. That happens at most once.
class MapUpdate {
  public:
    MapUpdate(const MapSource& source, const MapStore& store, Fetcher& fetcher)
        : source_(source), store_(store), fetcher_(fetcher), may_ask_for_extract_(source.url.has_value()) {}

    StoredMap run(std::optional<StoredMap> stored, std::optional<std::int64_t> time_of_damaged, FileFacts& facts) {
        time_of_damaged_ = time_of_damaged;
        is_first_night_ = !stored;
        if (stored) {
            map_ = std::move(*stored);
        } else if (source_.url) {
            take_extract();
        } else {
            map_ = map_of({"", facts.checksum(source_.file)});
        }
        while (!catch_up()) {
        }
        map_.checked = microseconds_since_1970();
        if (!commit()) {
            throw FetchError(fmt::format(
                "{}: the damaged map was of {}, and the server has only an older one; try again later, or remove this "
                "folder to go back",
                store_.folder().string(), format_utc(time_of_damaged.value_or(0))));
        }
        return map_;
    }

    std::string dry_run(StoredMap stored) {
        is_dry_run_ = true;
        map_ = std::move(stored);
        catch_up();
        return news_;
    }

  private:
    bool catch_up() {
        const std::optional<Address> address = address_of_changes(source_, map_);
        if (!address) {
            if (take_extract()) return false;
            if (!map_.changes_url.empty() && source_.changes.paths.empty()) {
                fetcher_.warn(
                    fmt::format("the extract's changes are at {}, on another host, so only whole extracts "
                                "are fetched; to follow them, give that address as 'changes'",
                                Address(map_.changes_url).shown()));
            }
            return true;
        }
        try {
            ChangeServer server(fetcher_, *address);
            return follow(server);
        } catch (const FetchError& error) {
            return do_without_changes(error.what());
        }
    }

    bool do_without_changes(const std::string& fault) {
        if (may_ask_for_extract_ && (map_.is_located || source_.changes.server))
            fetcher_.warn(fault + "; asking for the whole extract");
        if (take_extract()) return false;
        // A copy of an extract often lies on a server without the changes that its header speaks of. But an address
        // of the user's that never worked is a mistake, and changes that have stopped would let the map grow old.
        const bool is_fine = source_.changes.server ? has_new_extract_ && (map_.is_located || !is_first_night_)
                                                    : has_new_extract_ || !map_.is_located;
        if (is_fine) {
            fetcher_.warn(fault + "; only whole extracts are fetched until that is mended");
            return true;
        }
        if (!map_.is_located) throw FetchError(fault);
        throw FetchError(fmt::format("{}; no change may be skipped, {}", fault,
                                     source_.url ? "and the server has no newer extract either"
                                                 : "so try again later, or fetch a newer extract"));
    }

    bool follow(ChangeServer& server) {
        const std::string folder = server.address().shown();
        MapPosition& position = map_.position;
        // Release e3438a5 stored no timestamp for an extract in XML.
        if (!position.sequence_number && !position.timestamp)
            position = position_in(osm::read_header(store_.path_of(map_.extract)));
        const ReplicationState newest = server.newest(position.sequence_number.value_or(0));
        if (!position.sequence_number && !position.timestamp) {
            throw FetchError(folder +
                             ": the extract's header has neither a sequence number nor a timestamp, so nothing tells "
                             "which changes it lacks; use the server's own extract");
        }
        map_.is_located = true;
        const bool is_misdated = fetcher_.distrusts(newest.timestamp, folder + ": the time in its state.txt");
        const std::optional<ChangeServer::Place> place =
            server.locate({position.sequence_number, map_.timestamp_lags ? std::nullopt : position.timestamp}, newest);
        if (place && place->number < newest.sequence_number) {
            if (!place->is_confirmed && (source_.changes.server || !has_new_extract_)) {
                fetcher_.warn(
                    fmt::format("{}: no state file confirms that the map is at change {}", folder, place->number));
                if (take_extract_if_newer("taking the server's newer extract")) return false;
            }
            return is_dry_run_ ? look_for_changes(server, place->number + 1, newest.sequence_number)
                               : take_changes(server, place->number + 1, newest);
        }

        const std::string end = fmt::format("{}: its changes end with number {} of {}", folder, newest.sequence_number,
                                            format_utc(newest.timestamp));
        if (place) {
            move_to(newest);
        } else {
            fetcher_.warn(end + ", so the server lags behind the stored map");
        }
        if (!is_misdated && microseconds_since_1970() / 1'000'000 - newest.timestamp < kSecondsUntilFrozen) return true;
        if (!source_.url && place && !is_first_night_) fetcher_.warn(end + "; check whether they have moved");
        return !take_extract_if_newer(end + "; taking the server's newer extract");
    }

    /// In place of a date from the future, the map keeps its last good one.
    void move_to(const ReplicationState& state) {
        if (!lies_in_the_future(state.timestamp)) {
            map_.position.timestamp = state.timestamp;
            map_.timestamp_lags = false;
        } else if (map_.position.sequence_number != state.sequence_number) {
            map_.timestamp_lags = true;
        }
        map_.position.sequence_number = state.sequence_number;
    }

    bool look_for_changes(ChangeServer& server, SequenceNumber first, SequenceNumber last) {
        for (SequenceNumber number = first; number <= last && number - first < kMostChangesToLookFor; ++number) {
            server.require_present(number);
        }
        news_ = fmt::format("the server has changes up to {}, which may be empty", last);
        return true;
    }

    /// A night's changes are kept all or none.
    bool take_changes(ChangeServer& server, SequenceNumber first, const ReplicationState& newest) {
        std::vector<StoredFile> changes;
        if (!download_changes(server, first, newest.sequence_number, changes)) return false;
        move_to(newest);
        // Folding gives the map a new checksum, which must not happen on a night that leaves it as it was.
        if (changes.empty()) return true;
        std::vector<osm::ChangeFile> files;
        for (const StoredFile& change : changes) {
            files.push_back({store_.path_of(change), change.checksum.sha256});
            map_.changes.push_back(change);
        }
        if (osm::reach_far_beyond(files, store_.path_of(map_.extract))) map_.has_foreign_changes = true;
        if (map_.has_foreign_changes) fetcher_.warn(kForeignChangesWarning);
        fold_if_due(map_, store_, fetcher_);
        return true;
    }

    /// Takes the extract instead if that is less to download than the remaining changes.
    bool download_changes(ChangeServer& server, SequenceNumber first, SequenceNumber last,
                          std::vector<StoredFile>& changes) {
        Progress progress(fetcher_.terminal(), fetcher_.label() + ": fetching changes");
        const fs::path file = store_.folder() / "next.osc.gz";
        const std::uint64_t extract_bytes = map_.extract.checksum.bytes;
        std::uint64_t bytes = 0;
        for (SequenceNumber number = first; number <= last;) {
            const std::uint64_t done = number - first;
            const std::uint64_t estimate = done < kChangesForAnEstimate ? 0 : bytes / done * (last - number);
            const std::uint64_t limit = fetcher_.settings().max_bytes;
            const std::uint64_t worthwhile = extract_bytes - std::min(estimate, extract_bytes);
            try {
                const std::uint64_t objects =
                    server.download(number, file, may_ask_for_extract_ ? std::min(worthwhile, limit) : limit);
                bytes += fs::file_size(file);
                if (objects > 0) changes.push_back(store_.adopt(file, ".osc.gz"));
                progress.update(static_cast<double>(done + 1) / static_cast<double>(last - first + 1));
                ++number;
            } catch (const TooLarge&) {
                if (!may_ask_for_extract_) throw;
                fetcher_.info("the remaining changes are larger than the extract; asking for that");
                if (unless_it_fails([&] { return take_extract(); })) return false;
            }
        }
        fetcher_.info(
            fmt::format("fetched {}, {} bytes",
                        first == last ? fmt::format("change {}", last) : fmt::format("changes {} to {}", first, last),
                        format_count(bytes)));
        return true;
    }

    /// For a mere suspicion, which is worth no download unless the extract's header bears it out.
    bool take_extract_if_newer(const std::string& warning) {
        return may_ask_for_extract_ && source_.url && unless_it_fails([&] {
                   if (!may_have_changed(fetcher_, *source_.url, map_.served)) return false;
                   const osm::MapHeader header = served_header(fetcher_, *source_.url);
                   const bool is_newer = header.timestamp ? header.timestamp > map_.position.timestamp
                                         : header.sequence_number
                                             ? header.sequence_number > map_.position.sequence_number
                                             : true;
                   if (!(is_newer || names_other_changes(changes_url_in(header))) || !take_extract()) return false;
                   fetcher_.warn(warning);
                   return true;
               });
    }

    /// The night can do without this extract.
    bool unless_it_fails(const std::function<bool()>& take) {
        try {
            return take();
        } catch (const FetchError& error) {
            fetcher_.warn(error.what());
            return false;
        }
    }

    /// Asks at most once in a run. Returns whether the map is now a new extract, or its changes have a new address.
    bool take_extract() {
        if (!source_.url || !std::exchange(may_ask_for_extract_, false)) return false;
        if (is_dry_run_) return would_take_extract(*source_.url);
        const auto download = download_extract(fetcher_, *source_.url, map_.served, store_.folder());
        if (!download) return false;
        StoredMap fresh = map_of(store_.adopt(download->file, ".extract"));
        const bool changes_have_moved = names_other_changes(fresh.changes_url);
        has_new_extract_ = fresh.origin_sha256 != map_.origin_sha256 && !is_behind(fresh.position.timestamp);
        if (changes_have_moved) map_.changes_url = fresh.changes_url;
        if (has_new_extract_) map_ = std::move(fresh);
        map_.served = download->version;
        commit();
        return has_new_extract_ || changes_have_moved;
    }

    bool would_take_extract(const Address& url) {
        if (!may_have_changed(fetcher_, url, map_.served)) return false;
        // Changes often bring a map further than the server's extract.
        if (map_.is_located) {
            const osm::MapHeader header = served_header(fetcher_, url);
            if (!names_other_changes(changes_url_in(header)) && is_behind(header.timestamp)) return false;
        }
        news_ = "the server may have a newer map";
        return true;
    }

    /// Warns if so.
    bool is_behind(std::optional<std::int64_t> extract_time) {
        if (!extract_time || extract_time >= map_.position.timestamp) return false;
        fetcher_.warn(
            fmt::format("the server's extract of {} is older than the stored map, which stays; to go back, remove {}",
                        format_utc(*extract_time), store_.folder().string()));
        return true;
    }

    [[nodiscard]] bool names_other_changes(const std::string& url) const {
        return !source_.changes.server && !url.empty() && url != map_.changes_url;
    }

    /// Returns false, and leaves the record of a damaged map in place, while ours is older than that.
    bool commit() {
        if (map_.position.timestamp && map_.position.timestamp < time_of_damaged_) return false;
        store_.commit(map_);
        return true;
    }

    [[nodiscard]] StoredMap map_of(const StoredFile& extract) const {
        const osm::MapHeader header = osm::read_header(store_.path_of(extract));
        StoredMap map;
        map.origin_sha256 = extract.checksum.sha256;
        map.changes_url = changes_url_in(header);
        map.extract = extract;
        map.position = position_in(header);
        fetcher_.distrusts(header.timestamp, "the timestamp in the extract's header");
        return map;
    }

    const MapSource& source_;
    const MapStore& store_;
    Fetcher& fetcher_;
    StoredMap map_;
    std::optional<std::int64_t> time_of_damaged_;
    bool may_ask_for_extract_;
    bool has_new_extract_ = false;
    bool is_first_night_ = false;
    bool is_dry_run_ = false;
    /// What a dry run would fetch.
    std::string news_;
};

}  // namespace

StoredMap update_map(const MapSource& source, std::optional<StoredMap> stored,
                     std::optional<std::int64_t> time_of_damaged, const MapStore& store, FileFacts& facts,
                     Fetcher& fetcher) {
    return MapUpdate(source, store, fetcher).run(std::move(stored), time_of_damaged, facts);
}

std::string news_on_server(const MapSource& source, const StoredMap& stored, const MapStore& store, Fetcher& fetcher) {
    return MapUpdate(source, store, fetcher).dry_run(stored);
}

}  // namespace roadcut
