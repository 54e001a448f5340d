#include "pipeline/fetch/changes/change_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "osm_import/io/text_stream.h"
#include "pipeline/fetch/changes/change_names.h"
#include "pipeline/fetch/http/fetcher.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

/// A server's layout is three levels deep.
constexpr int kDeepestChangeFolder = 16;

/// Hidden files are left out: rsync and macOS keep their working files under such names.
std::vector<fs::path> change_files_below(const fs::path& folder) {
    std::vector<fs::path> files;
    for (fs::recursive_directory_iterator entry(folder, fs::directory_options::follow_directory_symlink);
         entry != fs::recursive_directory_iterator(); ++entry) {
        if (entry.depth() == kDeepestChangeFolder) {
            throw RunError(
                fmt::format("{}: its folders nest deeper than the limit of {}; look for a link that leads "
                            "in a circle",
                            folder.string(), kDeepestChangeFolder));
        }
        if (entry->path().filename().string().starts_with('.')) {
            entry.disable_recursion_pending();
        } else if (!entry->is_directory() && counts_as_change_file(*entry)) {
            files.push_back(*entry);
        }
    }
    std::sort(files.begin(), files.end(), [](const fs::path& a, const fs::path& b) {
        return strverscmp(without_change_suffix(a).c_str(), without_change_suffix(b).c_str()) < 0;
    });
    return files;
}

std::optional<ReplicationState> state_in_file(const fs::path& file) {
    if (!fs::exists(file)) return std::nullopt;
    try {
        return parse_replication_state(read_text_file(file, kLargestStateFileBytes));
    } catch (const std::invalid_argument& error) {
        throw RunError(fmt::format("{}: {}; fetch it again", file.string(), error.what()));
    }
}

std::optional<ReplicationState> state_beside(const fs::path& change_file) {
    return state_in_file(without_change_suffix(change_file) += ".state.txt");
}

/// The number of a file that lies where a server would keep it.
std::optional<SequenceNumber> number_in_layout(const fs::path& folder, const fs::path& file) {
    const std::string place = without_change_suffix(file).lexically_relative(folder);
    std::string digits = place;
    std::erase(digits, '/');
    const std::optional<SequenceNumber> number = parse_whole_number(digits);
    return number && sequence_path(*number) == place ? number : std::nullopt;
}

class ChangeFinder {
  public:
    ChangeFinder(std::optional<SequenceNumber> sequence_number, std::optional<std::int64_t> timestamp)
        : found_{{}, sequence_number, std::nullopt}, extract_number_(sequence_number), extract_timestamp_(timestamp) {}

    void add(const fs::path& path) {
        if (!fs::exists(path)) {
            throw RunError(fmt::format("{}: there is no such change file or folder; check the path", path.string()));
        }
        if (!fs::is_directory(path)) return add_file(path, number_in_name(path, found_.sequence_number));
        const std::vector<fs::path> files = change_files_below(path);
        const auto is_in_layout = [&](const fs::path& file) { return number_in_layout(path, file).has_value(); };
        const auto stray = std::find_if_not(files.begin(), files.end(), is_in_layout);
        if (stray == files.end()) return add_layout(path, files);
        if (std::any_of(files.begin(), files.end(), is_in_layout)) {
            throw RunError(
                fmt::format("{}: it has no number among the server's files in {}; move it out, and name it "
                            "as a change of its own",
                            stray->string(), path.string()));
        }
        const std::vector<NumberedChange> numbered = in_order_of_last_digits(files, found_.sequence_number);
        for (const NumberedChange& change : numbered) add_file(change.file, change.number);
        if (!numbered.empty()) return;
        for (const fs::path& file : files) add_file(file, number_in_name(file, found_.sequence_number));
    }

    ChangeFiles take() { return std::move(found_); }

  private:
    /// An old change would bring deleted roads back, so it is left out. Only a state file proves it old: a low number
    /// in a name may be the user's own count.
    void add_file(const fs::path& file, std::optional<SequenceNumber> named_number) {
        const std::optional<ReplicationState> state = state_beside(file);
        if (state && extract_number_ && state->sequence_number <= *extract_number_) {
            return require_same_server(*state, file);
        }
        const std::optional<SequenceNumber> number = state ? state->sequence_number : named_number;
        found_.files.push_back(file);
        if (number && found_.sequence_number && *number <= *found_.sequence_number) return;
        if (number) require_next(*number, file.parent_path());
        found_.sequence_number = number;
        found_.timestamp = state ? std::optional(state->timestamp) : std::nullopt;
    }

    void add_layout(const fs::path& folder, const std::vector<fs::path>& files) {
        const std::optional<ReplicationState> newest = state_in_file(folder / "state.txt");
        if (newest && !files.empty() && number_in_layout(folder, files.front()) > newest->sequence_number + 1) {
            throw RunError(
                fmt::format("{}: its number {} is below those of all change files, so it is cut short or "
                            "stale; fetch it again",
                            (folder / "state.txt").string(), newest->sequence_number));
        }
        if (newest) require_same_server(*newest, folder);
        if (extract_number_) {
            const auto at_extract = state_in_file(folder / (sequence_path(*extract_number_) + ".state.txt"));
            if (at_extract) require_same_server(*at_extract, folder);
        }
        const std::size_t known = found_.files.size();
        for (const fs::path& file : files) {
            const SequenceNumber number = number_in_layout(folder, file).value_or(0);
            // Files beyond the newest number may be half written.
            if (newest && number > newest->sequence_number) break;
            if (found_.sequence_number && number <= *found_.sequence_number) continue;
            require_next(number, folder);
            found_.files.push_back(file);
            found_.sequence_number = number;
        }
        if (newest) require_next(newest->sequence_number + 1, folder);
        if (found_.files.size() == known) return;
        const std::optional<ReplicationState> reached = newest ? newest : state_beside(found_.files.back());
        found_.timestamp = reached ? std::optional(reached->timestamp) : std::nullopt;
    }

    void require_next(SequenceNumber number, const fs::path& folder) const {
        if (!found_.sequence_number || number <= *found_.sequence_number + 1) return;
        throw RunError(
            fmt::format("{}: change number {} is missing, and none may be skipped; fetch it, or a newer "
                        "extract from the server of these changes",
                        folder.empty() ? "." : folder.string(), *found_.sequence_number + 1));
    }

    /// Otherwise changes would pass for older than the extract, as after a server has counted anew.
    void require_same_server(const ReplicationState& newest, const fs::path& folder) const {
        if (!found_.sequence_number || !extract_timestamp_ || lies_in_the_future(newest.timestamp)) return;
        if (newest.sequence_number >= *found_.sequence_number && newest.sequence_number != extract_number_) return;
        if (newest.timestamp <= found_.timestamp.value_or(*extract_timestamp_)) return;
        throw RunError(fmt::format(
            "{}: its number {} of {} is later than the extract's number {}, so the two are from "
            "different servers; take both from one",
            folder.string(), newest.sequence_number, format_utc(newest.timestamp), *found_.sequence_number));
    }

    ChangeFiles found_;
    std::optional<SequenceNumber> extract_number_;
    std::optional<std::int64_t> extract_timestamp_;
};

}  // namespace

ChangeFiles find_change_files(std::span<const fs::path> files_or_folders,
                              std::optional<SequenceNumber> extract_sequence,
                              std::optional<std::int64_t> extract_timestamp) {
    ChangeFinder finder(extract_sequence, extract_timestamp);
    for (const fs::path& path : files_or_folders) finder.add(path);
    return finder.take();
}

}  // namespace roadcut
