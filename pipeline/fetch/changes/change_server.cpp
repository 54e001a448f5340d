#include "pipeline/fetch/changes/change_server.h"

#include <fmt/core.h>

#include <cctype>
#include <stdexcept>

#include "osm_import/common/options.h"
#include "osm_import/io/output_file.h"
#include "osm_import/io/text_stream.h"
#include "osm_import/map_files.h"
#include "pipeline/fetch/http/http_client.h"
#include "pipeline/support/clock.h"

namespace roadcut {
namespace {

/// Half of them may be spent on the way up through numbers that have expired, and the others on holes.
constexpr int kMostMissingStates = 60;

/// Throws a PassingFault.
ReplicationState state_in_answer(const std::string& bytes, const Address& address) {
    try {
        return parse_replication_state(decode_text(bytes, address.shown(), kLargestStateFileBytes));
    } catch (const std::invalid_argument& error) {
        throw PassingFault(address.shown() + ": " + error.what());
    } catch (const RunError& error) {
        throw PassingFault(error.what());
    }
}

}  // namespace

struct ChangeServer::Search {
    std::int64_t timestamp = 0;
    /// The lowest number that is known to be later than the timestamp.
    SequenceNumber first_later = 0;
    int missing_states = 0;
};

ReplicationState ChangeServer::newest(SequenceNumber reached) {
    const Address address = folder_.below("state.txt");
    ReplicationState state;
    fetcher_.with_retries([&] {
        const std::string bytes = fetcher_.small_file(address);
        state = state_in_answer(bytes, address);
        if (state.sequence_number < reached && std::isdigit(static_cast<unsigned char>(bytes.back())) != 0) {
            throw PassingFault(address.shown() + ": it is cut short within its number");
        }
    });
    return state;
}

std::optional<ChangeServer::Place> ChangeServer::locate(const MapPosition& map, const ReplicationState& newest) {
    const std::optional<SequenceNumber> claimed = map.sequence_number;
    const bool has_only_numbers =
        !map.timestamp || (lies_in_the_future(newest.timestamp) && claimed >= newest.sequence_number);
    if (has_only_numbers)
        return claimed && *claimed <= newest.sequence_number ? Place{*claimed} : std::optional<Place>();

    const bool may_be_ours = claimed && *claimed < newest.sequence_number;
    const std::optional<std::int64_t> claimed_time = may_be_ours ? timestamp_of(*claimed) : std::nullopt;
    if (may_be_ours && claimed_time == map.timestamp) return Place{*claimed};
    if (newest.timestamp < *map.timestamp) return std::nullopt;
    if (newest.timestamp == *map.timestamp) return Place{newest.sequence_number};

    // To start before the map's time does no harm, since the changes then lead past it.
    Search search{*map.timestamp, newest.sequence_number};
    const std::optional<ReplicationState> found = last_state_until(search, 0, newest.sequence_number);
    if (found && found->timestamp == *map.timestamp) return Place{found->sequence_number};
    const bool is_in_a_hole = may_be_ours && !claimed_time && *claimed < search.first_later;
    if (is_in_a_hole && (!found || found->sequence_number < *claimed)) return Place{*claimed, found.has_value()};
    if (found) return Place{found->sequence_number};
    throw FetchError(
        fmt::format("{}: its changes don't reach back to the map of {}: they have expired, or have new numbers",
                    folder_.shown(), format_utc(*map.timestamp)));
}

/// A binary search. A state that is missing has mostly expired, so it looks above that first.
std::optional<ReplicationState> ChangeServer::last_state_until(Search& search, SequenceNumber first,
                                                               SequenceNumber end) {
    if (first >= end || search.missing_states == kMostMissingStates) return std::nullopt;
    const SequenceNumber middle = first + (end - first) / 2;
    const std::optional<std::int64_t> time = timestamp_of(middle);
    if (!time) ++search.missing_states;
    if (time > search.timestamp) {
        search.first_later = middle;
    } else if (const auto above = last_state_until(search, middle + 1, end)) {
        return above;
    } else if (time && (middle == 0 || timestamp_of(middle - 1) <= search.timestamp)) {
        // The look at the state before it keeps one wrong timestamp from skipping changes.
        return ReplicationState{middle, *time};
    }
    return last_state_until(search, first, middle);
}

std::optional<std::int64_t> ChangeServer::timestamp_of(SequenceNumber number) {
    const Address address = address_of(number, ".state.txt");
    const std::optional<std::string> bytes = fetcher_.small_file_if_served(address);
    if (!bytes) return std::nullopt;
    try {
        const ReplicationState state = state_in_answer(*bytes, address);
        const bool is_sound = state.sequence_number == number && !lies_in_the_future(state.timestamp);
        return is_sound ? std::optional(state.timestamp) : std::nullopt;
    } catch (const PassingFault&) {
        return std::nullopt;
    }
}

void ChangeServer::require_present(SequenceNumber number) {
    try {
        fetcher_.with_retries([&] { fetcher_.send({.address = address_of(number, ".osc.gz")}); });
    } catch (const NotServed& answer) {
        // With any other status, the server may refuse only HEAD.
        if (answer.status == 404 || answer.status == 410) throw_missing(number);
    }
}

std::uint64_t ChangeServer::download(SequenceNumber number, const std::filesystem::path& file,
                                     std::uint64_t max_bytes) {
    const Address address = address_of(number, ".osc.gz");
    std::uint64_t objects = 0;
    fetcher_.with_retries([&] {
        try {
            OutputFile output(file);
            fetcher_.send({.address = address, .max_bytes = max_bytes, .on_body = [&](std::string_view bytes) {
                               output.write(bytes);
                           }});
            output.commit();
            objects = osm::inspect_change(file).objects;
        } catch (const NotServed&) {
            throw_missing(number);
        } catch (const osm::ImportError& error) {
            std::filesystem::remove(file);
            throw PassingFault(naming_address(error, file, address));
        }
    });
    return objects;
}

Address ChangeServer::address_of(SequenceNumber number, std::string_view suffix) const {
    return folder_.below(sequence_path(number)).with_suffix(suffix);
}

void ChangeServer::throw_missing(SequenceNumber number) const {
    throw FetchError(fmt::format("{}: change {} is missing or has expired", folder_.shown(), number));
}

}  // namespace roadcut
