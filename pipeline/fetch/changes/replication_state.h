#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace roadcut {

/// Counts the change files of one server.
using SequenceNumber = std::uint64_t;

/// What a state.txt says: the state of the map after the change file of this number.
struct ReplicationState {
    SequenceNumber sequence_number = 0;
    /// Seconds since 1970.
    std::int64_t timestamp = 0;
};

/// How far a map has come, as far as its header or its server tell.
struct MapPosition {
    std::optional<SequenceNumber> sequence_number;
    std::optional<std::int64_t> timestamp;
};

/// Takes a text with \n for line ends. Throws std::invalid_argument if it is no state file, or was cut short.
ReplicationState parse_replication_state(std::string_view text);

/// "000/003/047" for 3047: where a server keeps that change, before ".osc.gz" and ".state.txt".
std::string sequence_path(SequenceNumber number);

}  // namespace roadcut
