#include "pipeline/fetch/change_server.h"

#include <stdexcept>

#include "osm_import/errors.h"
#include "osm_import/map_files.h"
#include "pipeline/fetch/fetch_error.h"
#include "pipeline/support/output_file.h"
#include "pipeline/support/text_file.h"

namespace roadcut {

ReplicationState ChangeServer::newest(SequenceNumber reached) {
    return read_state(folder_.below("state.txt"), reached);
}

std::optional<SequenceNumber> ChangeServer::locate(std::optional<SequenceNumber> claimed,
                                                   std::optional<std::int64_t> timestamp,
                                                   const ReplicationState& newest) {
    if (!timestamp) return claimed;
    if (claimed && *claimed <= newest.sequence_number && timestamp_of(*claimed).value_or(*timestamp) == *timestamp) {
        return claimed;
    }
    if (newest.timestamp <= *timestamp) return newest.sequence_number;
    // The last state that is no later than the map. One that has expired is earlier than all that are still there.
    std::optional<SequenceNumber> found;
    for (SequenceNumber first = 0, end = newest.sequence_number; first < end;) {
        const SequenceNumber middle = first + (end - first) / 2;
        const std::optional<std::int64_t> time = timestamp_of(middle);
        if (time && *time > *timestamp) {
            end = middle;
        } else {
            first = middle + 1;
            found = time ? std::optional(middle) : std::nullopt;
        }
    }
    return found;
}

std::uint64_t ChangeServer::download(SequenceNumber number, const std::filesystem::path& file,
                                     std::uint64_t max_bytes) {
    const Address address = folder_.below(sequence_path(number) + ".osc.gz");
    std::uint64_t objects = 0;
    fetcher_.with_retries([&] {
        OutputFile output(file);
        fetcher_.send({.address = address, .max_bytes = max_bytes, .on_body = [&](std::string_view bytes) {
                           output.write(bytes);
                       }});
        output.commit();
        try {
            objects = osm::inspect_change(file).objects;
        } catch (const osm::ImportError& error) {
            std::filesystem::remove(file);
            throw PassingFault(naming_address(error, file, address));
        }
    });
    return objects;
}

ReplicationState ChangeServer::read_state(const Address& address, SequenceNumber at_least) {
    ReplicationState state;
    fetcher_.with_retries([&] {
        const std::string bytes = fetcher_.small_file(address);
        try {
            state = parse_replication_state(decode_text(bytes, address.shown(), kLargestStateFileBytes));
        } catch (const std::invalid_argument& error) {
            throw PassingFault(address.shown() + ": " + error.what());
        } catch (const RunError& error) {
            throw PassingFault(error.what());
        }
        if (state.sequence_number < at_least && !bytes.ends_with('\n')) {
            throw PassingFault(address.shown() + ": it is cut short within its number");
        }
    });
    return state;
}

std::optional<std::int64_t> ChangeServer::timestamp_of(SequenceNumber number) {
    try {
        return read_state(folder_.below(sequence_path(number) + ".state.txt"), number).timestamp;
    } catch (const NotServed&) {
        return std::nullopt;
    }
}

}  // namespace roadcut
