#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "pipeline/fetch/fetcher.h"
#include "pipeline/fetch/replication_state.h"

namespace roadcut {

/// A folder on a server with a state.txt and numbered change files. Each call retries, and throws a FetchError.
class ChangeServer {
  public:
    ChangeServer(Fetcher& fetcher, Address folder) : fetcher_(fetcher), folder_(std::move(folder)) {}

    [[nodiscard]] const Address& address() const { return folder_; }

    /// Reads state.txt. `reached` is the number that we have, by which a file that ends within its number is noticed.
    ReplicationState newest(SequenceNumber reached);

    /// This server's number for a map whose header may hold another server's. Empty if it has none that old.
    std::optional<SequenceNumber> locate(std::optional<SequenceNumber> claimed, std::optional<std::int64_t> timestamp,
                                         const ReplicationState& newest);

    /// Writes a change to the file, and returns the number of its objects once it has been read to its end.
    std::uint64_t download(SequenceNumber number, const std::filesystem::path& file, std::uint64_t max_bytes);

  private:
    ReplicationState read_state(const Address& address, SequenceNumber at_least);
    std::optional<std::int64_t> timestamp_of(SequenceNumber number);

    Fetcher& fetcher_;
    Address folder_;
};

}  // namespace roadcut
