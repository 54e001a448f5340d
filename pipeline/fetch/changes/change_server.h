#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

#include "pipeline/fetch/changes/replication_state.h"
#include "pipeline/fetch/http/fetcher.h"

namespace roadcut {

/// A folder on a server with a state.txt and numbered change files. Each call retries, and throws a FetchError.
class ChangeServer {
  public:
    ChangeServer(Fetcher& fetcher, Address folder) : fetcher_(fetcher), folder_(std::move(folder)) {}

    [[nodiscard]] const Address& address() const { return folder_; }

    /// Reads state.txt. `reached` is the number that we have, by which a file that ends within its number is noticed.
    ReplicationState newest(SequenceNumber reached);

    /// Where a map stands among this server's changes.
    struct Place {
        SequenceNumber number = 0;
        /// False if the number is only the map's own, which no state file confirms or contradicts.
        bool is_confirmed = true;
    };

    /// A number alone proves nothing: the map may have it from another server, or this one may have counted anew. So
    /// the map's timestamp decides, if it has one. Empty if the server lags behind the map. Throws a FetchError if its
    /// changes don't reach back to the map.
    std::optional<Place> locate(const MapPosition& map, const ReplicationState& newest);

    /// Throws as download() would for a change that is missing. Downloads nothing.
    void require_present(SequenceNumber number);

    /// Writes a change to the file, and returns the number of its objects once it has been read to its end.
    std::uint64_t download(SequenceNumber number, const std::filesystem::path& file, std::uint64_t max_bytes);

  private:
    struct Search;

    /// Empty if the state file is missing, damaged, from the future, or that of another number.
    std::optional<std::int64_t> timestamp_of(SequenceNumber number);
    std::optional<ReplicationState> last_state_until(Search& search, SequenceNumber first, SequenceNumber end);
    [[nodiscard]] Address address_of(SequenceNumber number, std::string_view suffix) const;
    [[noreturn]] void throw_missing(SequenceNumber number) const;

    Fetcher& fetcher_;
    Address folder_;
};

}  // namespace roadcut
