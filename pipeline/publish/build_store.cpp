#include "pipeline/publish/build_store.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "osm_import/io/output_file.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

constexpr std::string_view kBuildsFolder = "builds";
/// Links that become `current` by a rename. The first marks its target as never published.
constexpr std::string_view kLinkToNewBuild = ".publishing";
constexpr std::string_view kLinkToOldBuild = ".switching";
constexpr std::string_view kDiscardedFolder = ".discarded";

/// Relative, so that the output can be moved, or mounted elsewhere.
fs::path link_target(BuildNumber number) { return fs::path(kBuildsFolder) / build_name(number); }

std::optional<BuildNumber> number_of_build(const fs::path& folder) {
    const auto number = parse_whole_number(folder.filename().string());
    return number && build_name(*number) == folder.filename() ? number : std::nullopt;
}

std::optional<BuildNumber> linked_build(const fs::path& link) {
    if (!fs::is_symlink(link)) return std::nullopt;
    const fs::path target = fs::read_symlink(link);
    const auto number = number_of_build(target);
    return number && target == link_target(*number) ? number : std::nullopt;
}

}  // namespace

std::string build_name(BuildNumber number) { return fmt::format("{:06}", number); }

fs::path BuildStore::folder_of(BuildNumber number) const { return folder_ / link_target(number); }

fs::path BuildStore::confirmation_of(BuildNumber number) const {
    return folder_ / fmt::format(".confirmed-{}.json", build_name(number));
}

std::optional<BuildNumber> BuildStore::current() const {
    if (!fs::exists(fs::symlink_status(current_link()))) return std::nullopt;
    if (const auto number = linked_build(current_link())) return number;
    throw RunError(fmt::format("{}: expected a symbolic link such as roadcut makes, to {}; move this one away",
                               current_link().string(), link_target(1).string()));
}

std::vector<BuildNumber> BuildStore::builds() const {
    std::vector<BuildNumber> numbers;
    if (!fs::exists(folder_ / kBuildsFolder)) return numbers;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_ / kBuildsFolder)) {
        if (const auto number = number_of_build(entry.path())) numbers.push_back(*number);
    }
    std::sort(numbers.begin(), numbers.end(), std::greater());
    return numbers;
}

BuildNumber BuildStore::next_number(BuildNumber last_used) const {
    const std::vector<BuildNumber> earlier = builds();
    return 1 + std::max({last_used, earlier.empty() ? 0 : earlier.front(), current().value_or(0)});
}

void BuildStore::clear_remains() const {
    if (!fs::exists(folder_)) return;
    fs::remove_all(staging_folder());
    std::error_code no_reason_to_fail_a_night;
    fs::remove_all(folder_ / kDiscardedFolder, no_reason_to_fail_a_night);
    // A rollback must not find a build that never was current. The rename takes it away in one step.
    const auto unpublished = linked_build(folder_ / kLinkToNewBuild);
    if (unpublished && unpublished != current() && fs::exists(folder_of(*unpublished))) {
        fs::rename(folder_of(*unpublished), staging_folder());
        fs::remove_all(staging_folder());
    }
    fs::remove(folder_ / kLinkToNewBuild);
    fs::remove(folder_ / kLinkToOldBuild);
    remove_unfinished_files(folder_);
}

void BuildStore::hold_back_staged() const {
    sync_folder(staging_folder());
    discard_held_back();
    fs::rename(staging_folder(), held_back_folder());
    sync_folder(folder_);
}

void BuildStore::discard_held_back() const {
    if (!fs::exists(fs::symlink_status(held_back_folder()))) return;
    fs::rename(held_back_folder(), folder_ / kDiscardedFolder);
    sync_folder(folder_);
    fs::remove_all(folder_ / kDiscardedFolder);
}

void BuildStore::publish_staged(BuildNumber number) const {
    create_folders(folder_ / kBuildsFolder);
    sync_folder(staging_folder());
    fs::create_directory_symlink(link_target(number), folder_ / kLinkToNewBuild);
    fs::rename(staging_folder(), folder_of(number));
    sync_folder(folder_ / kBuildsFolder);
    replace_current(folder_ / kLinkToNewBuild);
}

void BuildStore::switch_to(BuildNumber number) const {
    fs::create_directory_symlink(link_target(number), folder_ / kLinkToOldBuild);
    replace_current(folder_ / kLinkToOldBuild);
}

void BuildStore::sync_current() const { sync_folder(folder_); }

void BuildStore::replace_current(const fs::path& new_link) const {
    sync_folder(folder_);
    fs::rename(new_link, current_link());
}

StagingFolder::StagingFolder(const BuildStore& store) : path_(store.staging_folder()) { create_folders(path_); }

StagingFolder::~StagingFolder() {
    std::error_code left_for_the_next_run;
    fs::remove_all(path_, left_for_the_next_run);
}

RegionLock::RegionLock(const std::filesystem::path& region_folder) {
    create_folders(region_folder);
    // The file is never removed: two runs could then lock two files of one name.
    if (file_.emplace(region_folder / ".lock", File::Mode::kUpdate).try_lock(File::Lock::kAlone)) return;
    throw RunError(fmt::format("{}: another roadcut is working on this region; try again when it has ended",
                               region_folder.string()));
}

}  // namespace roadcut
