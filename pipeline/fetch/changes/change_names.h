#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "pipeline/fetch/changes/replication_state.h"

// Which files are changes, and what their names tell of their numbers.

namespace roadcut {

/// The path without suffixes such as .osc, .xml and .gz.
std::filesystem::path without_change_suffix(std::filesystem::path file);

/// Whether the content is an OSM change, whatever the name. A pipe is not looked into.
bool holds_changes(const std::filesystem::path& file);

/// Whether a file in a folder of changes is one of them, by its name or else its content. Those that we cannot read
/// count too, since they must be refused and not passed over. Partial downloads and backups do not count.
bool counts_as_change_file(const std::filesystem::path& file);

/// The number that a file's name stands for, in a map that has reached this number.
std::optional<SequenceNumber> number_in_name(const std::filesystem::path& file, std::optional<SequenceNumber> reached);

struct NumberedChange {
    std::filesystem::path file;
    std::optional<SequenceNumber> number;
};

/// Takes files in the order of their names. If all have a server's names of three digits, gives them in the order of
/// their numbers, in which 000 may follow 999. Otherwise gives nothing.
std::vector<NumberedChange> in_order_of_last_digits(const std::vector<std::filesystem::path>& files,
                                                    std::optional<SequenceNumber> reached);

}  // namespace roadcut
