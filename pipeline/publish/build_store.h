#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "osm_import/io/file.h"

namespace roadcut {

/// Rises with each build that a store publishes.
using BuildNumber = std::uint64_t;

/// The name of a build's folder: "000012".
std::string build_name(BuildNumber number);

/// The folder of one region and profile: finished builds in builds/, and the link `current` to one of them. Whoever
/// changes it holds the RegionLock. A crash between any two steps leaves `current` on a whole build.
class BuildStore {
  public:
    explicit BuildStore(std::filesystem::path folder) : folder_(std::move(folder)) {}

    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
    [[nodiscard]] std::filesystem::path folder_of(BuildNumber number) const;
    [[nodiscard]] std::filesystem::path current_link() const { return folder_ / "current"; }
    /// Where a build is written before it is published.
    [[nodiscard]] std::filesystem::path staging_folder() const { return folder_ / ".staging"; }
    /// The latest build that a gate held back. It has no number, and no link ever leads to it.
    [[nodiscard]] std::filesystem::path held_back_folder() const { return folder_ / "held_back"; }
    /// See confirmation.h.
    [[nodiscard]] std::filesystem::path confirmation_of(BuildNumber number) const;

    /// Empty before the first build. Throws a RunError if `current` is not a link as roadcut makes them.
    [[nodiscard]] std::optional<BuildNumber> current() const;
    /// Newest first.
    [[nodiscard]] std::vector<BuildNumber> builds() const;
    /// That of the next build. It is above `last_used` too, which is for builds whose folders are gone.
    [[nodiscard]] BuildNumber next_number(BuildNumber last_used) const;

    /// Removes what a run that was killed left behind.
    void clear_remains() const;
    /// Makes the staging folder, whose files are on disk, the build that is held back, in the place of an earlier one.
    void hold_back_staged() const;
    /// Removes that build, if there is one. It loses its name in one step.
    void discard_held_back() const;
    /// Makes the staging folder, whose files are on disk, the current build.
    void publish_staged(BuildNumber number) const;
    /// Makes an earlier build the current one.
    void switch_to(BuildNumber number) const;
    /// Must follow either of those two. It is a step of its own since `current` has moved, even if this fails.
    void sync_current() const;

  private:
    void replace_current(const std::filesystem::path& new_link) const;

    std::filesystem::path folder_;
};

/// Creates a store's staging folder, and removes it again unless it was published.
class StagingFolder {
  public:
    explicit StagingFolder(const BuildStore& store);
    StagingFolder(const StagingFolder&) = delete;
    StagingFolder& operator=(const StagingFolder&) = delete;
    ~StagingFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  private:
    std::filesystem::path path_;
};

/// The right to change a region's folder. The kernel takes it back when the process ends, however that happens.
class RegionLock {
  public:
    /// Creates the folder if need be. Throws a RunError at once if another process holds the lock.
    explicit RegionLock(const std::filesystem::path& region_folder);

  private:
    std::optional<File> file_;
};

}  // namespace roadcut
