#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "pipeline/fetch/changes/replication_state.h"

namespace roadcut {

/// The warning for changes of which osm::reach_far_beyond holds.
inline constexpr std::string_view kForeignChangesWarning =
    "most of the changes lie far outside the extract, so they belong to a larger area and will add its roads; take "
    "the changes of the extract's own area, or clip the region";

struct ChangeFiles {
    /// In the order in which they apply.
    std::vector<std::filesystem::path> files;
    /// The state of the map after them, as far as state files and numbers tell.
    std::optional<SequenceNumber> sequence_number;
    std::optional<std::int64_t> timestamp;
};

/// The change files that a user names, for an extract whose header has this number and timestamp. Each path is a file,
/// a folder of them, which apply in the order of their names with 9 before 10, or a copy of a server's layout, which
/// applies from the number after the extract's up to that in state.txt. Throws a RunError if a path or a number is
/// missing. Looks into a file only if its name does not tell what it is.
ChangeFiles find_change_files(std::span<const std::filesystem::path> files_or_folders,
                              std::optional<SequenceNumber> extract_sequence,
                              std::optional<std::int64_t> extract_timestamp = std::nullopt);

}  // namespace roadcut
