#include "pipeline/fetch/changes/replication_state.h"

#include <fmt/core.h>

#include <stdexcept>

#include "osm_import/io/text.h"
#include "osm_import/map_files.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/numbers.h"

namespace roadcut {

ReplicationState parse_replication_state(std::string_view text) {
    constexpr SequenceNumber kLargestNumber = 999'999'999;
    std::optional<SequenceNumber> number;
    std::optional<std::int64_t> timestamp;
    // The file is in the format of Java's properties, which escapes colons.
    while (!text.empty()) {
        std::string_view line = take_item(text, '\n');
        const std::string_view key = take_item(line, '=');
        std::string value(trimmed(line));
        std::erase(value, '\\');
        if (key == "sequenceNumber") number = parse_whole_number(value);
        // A time that is cut short would still be one.
        if (key == "timestamp" && value.ends_with('Z')) timestamp = osm::parse_utc(value);
    }
    if (!number || *number > kLargestNumber || !timestamp) {
        throw std::invalid_argument(fmt::format("it has no whole line '{}', so it is cut short or no state file",
                                                timestamp ? "sequenceNumber=NUMBER" : "timestamp=TIME"));
    }
    return {*number, *timestamp};
}

std::string sequence_path(SequenceNumber number) {
    return fmt::format("{:03}/{:03}/{:03}", number / 1'000'000, number / 1000 % 1000, number % 1000);
}

}  // namespace roadcut
