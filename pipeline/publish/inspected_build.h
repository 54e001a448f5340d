#pragma once

#include <filesystem>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>

#include "pipeline/publish/manifest.h"

namespace roadcut {

/// A build's folder, after all its files were compared with its manifest.
struct InspectedBuild {
    /// Damage is noted in `faults`. What is no damage throws: NewerFormat, ReadError and Stopped.
    explicit InspectedBuild(std::filesystem::path build_folder);

    std::filesystem::path folder;
    /// Empty if it is missing or damaged.
    std::optional<Manifest> manifest;
    /// A message for each file that is not as it should be, by the file's name.
    std::map<std::string, std::string> faults;

    [[nodiscard]] bool is_whole() const { return faults.empty(); }
    /// Whether these files are part of the build, and as they were written.
    [[nodiscard]] bool has_whole(std::initializer_list<std::string_view> names) const;
    /// All faults in one line.
    [[nodiscard]] std::string describe_faults() const;
};

}  // namespace roadcut
