#include "pipeline/fetch/map_update.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "osm_import/map_files.h"
#include "pipeline/fetch/change_server.h"
#include "pipeline/fetch/fetch_error.h"
#include "pipeline/fetch/folding.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/numbers.h"
#include "pipeline/terminal/progress.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

/// The size of changes varies a hundredfold from day to day, so one or two say little about the rest.
constexpr std::uint64_t kChangesForAnEstimate = 3;

/// The server's changes don't lead on from the stored map.
struct BrokenChain : FetchError {
    using FetchError::FetchError;
};

/// Empty if the header names nothing that we could ask.
std::string changes_url_in(const osm::MapHeader& header) {
    try {
        return header.sequence_number || header.timestamp ? Address(header.base_url).identity() : "";
    } catch (const std::invalid_argument&) {
        return {};
    }
}

std::optional<Address> address_of_changes(const MapSource& source, const StoredMap& map) {
    if (source.changes.server) return source.changes.server;
    if (!source.url || !source.changes.paths.empty() || map.changes_url.empty()) return std::nullopt;
    return source.url->on_same_host(Address(map.changes_url));
}

class MapUpdate {
  public:
    MapUpdate(const MapSource& source, const MapStore& store, Fetcher& fetcher)
        : source_(source), store_(store), fetcher_(fetcher), may_ask_for_extract_(source.url.has_value()) {}

    StoredMap run(std::optional<StoredMap> stored, FileFacts& facts) {
        if (stored) {
            map_ = std::move(*stored);
        } else if (source_.url) {
            ask_for_extract();
        } else {
            map_ = map_of({"", facts.checksum(source_.file)});
        }
        // A second round follows a new extract, whose header may name another address.
        while (!catch_up()) {
        }
        map_.checked = microseconds_since_1970();
        store_.commit(map_);
        return map_;
    }

  private:
    /// Returns false if it took a new extract instead.
    bool catch_up() {
        const std::optional<Address> address = address_of_changes(source_, map_);
        if (!address) {
            if (ask_for_extract()) return false;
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
        } catch (const BrokenChain& error) {
            if (may_ask_for_extract_) fetcher_.warn(fmt::format("{}; asking for the whole extract", error.what()));
            if (ask_for_extract()) return false;
            throw FetchError(fmt::format(
                "{}, and none may be skipped; {}", error.what(),
                source_.url ? "the server has no extract that is new enough either" : "fetch a newer extract"));
        } catch (const NotServed& error) {
            // A copy of an extract often lies on a server without the changes that its header speaks of.
            if (source_.changes.server) throw;
            if (ask_for_extract()) return false;
            // Changes that were there before and are gone now would leave the map to grow old unnoticed.
            if (map_.is_located) throw;
            fetcher_.warn(fmt::format("{}; only whole extracts are fetched", error.what()));
            return true;
        }
    }

    /// Works on a copy, so that a night's changes are kept all or none.
    bool follow(ChangeServer& server) {
        const ReplicationState newest = server.newest(map_.position.sequence_number.value_or(0));
        const SequenceNumber reached = locate(server, newest);
        if (newest.sequence_number < reached) {
            const std::string fault = fmt::format("{}: its newest change is {}, but the stored map has {}",
                                                  server.address().shown(), newest.sequence_number, reached);
            if (newest.timestamp > map_.position.timestamp) throw BrokenChain(fault + "; the changes have new numbers");
            fetcher_.warn(fault + "; the server lags behind");
        }
        if (newest.sequence_number <= reached) return true;

        StoredMap next = map_;
        if (!download_changes(server, reached + 1, newest.sequence_number, next)) return false;
        next.position = {newest.sequence_number, newest.timestamp};
        // Folding gives the map a new checksum, which must not happen on a night that leaves it as it was.
        if (next.changes.size() > map_.changes.size()) fold_if_due(next, store_, fetcher_);
        map_ = std::move(next);
        return true;
    }

    /// Numbers belong to one server, which need not be the one that the configuration names.
    SequenceNumber locate(ChangeServer& server, const ReplicationState& newest) {
        std::optional<SequenceNumber> number = map_.position.sequence_number;
        if (!number || (source_.changes.server && !map_.is_located)) {
            if (!number && !map_.position.timestamp) {
                throw FetchError(
                    fmt::format("{}: the extract's header has neither a sequence number nor a timestamp, "
                                "so nothing tells which changes it lacks; use the server's own extract",
                                server.address().shown()));
            }
            number = server.locate(number, map_.position.timestamp, newest);
        }
        if (!number) throw BrokenChain(server.address().shown() + ": the changes since the extract have expired");
        map_.position.sequence_number = number;
        map_.is_located = true;
        return *number;
    }

    /// Returns false if it took a new extract instead, since that is less to download than the remaining changes.
    bool download_changes(ChangeServer& server, SequenceNumber first, SequenceNumber last, StoredMap& next) {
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
                if (objects > 0) next.changes.push_back(store_.adopt(file, ".osc.gz"));
                progress.update(static_cast<double>(done + 1) / static_cast<double>(last - first + 1));
                ++number;
            } catch (const NotServed&) {
                throw BrokenChain(
                    fmt::format("{}: change {} is missing or has expired", server.address().shown(), number));
            } catch (const TooLarge&) {
                if (!may_ask_for_extract_) throw;
                fetcher_.info("the remaining changes are larger than the extract; asking for that");
                if (ask_for_extract()) return false;
            }
        }
        fetcher_.info(
            fmt::format("fetched {}, {} bytes",
                        first == last ? fmt::format("change {}", last) : fmt::format("changes {} to {}", first, last),
                        format_count(bytes)));
        return true;
    }

    /// Asks at most once in a run. Returns whether the map is now a new extract.
    bool ask_for_extract() {
        if (!source_.url || !std::exchange(may_ask_for_extract_, false)) return false;
        const auto download = download_extract(fetcher_, *source_.url, map_.served, store_.folder());
        if (!download) return false;
        StoredMap fresh = map_of(store_.adopt(download->file, ".extract"));
        // Changes may have brought our map further than the server's extract.
        const bool is_behind =
            map_.is_located && fresh.position.timestamp && fresh.position.timestamp < map_.position.timestamp;
        const bool is_taken = fresh.origin_sha256 != map_.origin_sha256 && !is_behind;
        if (is_taken) map_ = std::move(fresh);
        map_.served = download->version;
        store_.commit(map_);
        return is_taken;
    }

    [[nodiscard]] StoredMap map_of(const StoredFile& extract) const {
        const osm::MapHeader header = osm::read_header(store_.path_of(extract));
        StoredMap map;
        map.origin_sha256 = extract.checksum.sha256;
        map.changes_url = changes_url_in(header);
        map.extract = extract;
        map.position = {header.sequence_number, header.timestamp};
        return map;
    }

    const MapSource& source_;
    const MapStore& store_;
    Fetcher& fetcher_;
    StoredMap map_;
    bool may_ask_for_extract_;
};

}  // namespace

StoredMap update_map(const MapSource& source, std::optional<StoredMap> stored, const MapStore& store, FileFacts& facts,
                     Fetcher& fetcher) {
    return MapUpdate(source, store, fetcher).run(std::move(stored), facts);
}

std::string news_on_server(const MapSource& source, const StoredMap& stored, Fetcher& fetcher) {
    if (const std::optional<Address> address = address_of_changes(source, stored); address && stored.is_located) {
        const SequenceNumber reached = stored.position.sequence_number.value_or(0);
        const SequenceNumber newest = ChangeServer(fetcher, *address).newest(reached).sequence_number;
        return newest > reached ? fmt::format("the server has changes up to {}, which may be empty", newest) : "";
    }
    const bool may_be_new = !source.url || may_have_changed(fetcher, *source.url, stored.served);
    return may_be_new ? "the server may have a newer map" : "";
}

}  // namespace roadcut
