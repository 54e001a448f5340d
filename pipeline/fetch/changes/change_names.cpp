#include "pipeline/fetch/changes/change_names.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "osm_import/io/errors.h"
#include "osm_import/io/signature.h"
#include "osm_import/io/text.h"
#include "osm_import/io/text_stream.h"
#include "osm_import/map_files.h"
#include "pipeline/support/numbers.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

/// Names such as 3048.osc.gz are sequence numbers if they are this near the extract's. 20240131.osc.gz is a date.
constexpr SequenceNumber kFarthestNumberInName = 10'000;
/// A server names its files from 000 to 999, and then begins a new folder.
constexpr std::int64_t kChangesPerFolder = 1000;

std::string lower_suffix(const fs::path& file) { return lower_case(file.extension().string()); }

bool has_packed_suffix(const fs::path& file) {
    return is_one_of(lower_suffix(file), {".gz", ".bz2", ".xz", ".zst", ".zip", ".lz4"});
}

bool has_change_suffix(fs::path file) {
    if (has_packed_suffix(file) || lower_suffix(file) == ".pbf") file.replace_extension();
    return is_one_of(lower_suffix(file), {".osc", ".o5c"});
}

/// Nothing if the file cannot be unpacked.
std::optional<bool> has_change_content(const fs::path& file) {
    std::error_code error;
    const bool is_file = fs::is_regular_file(file, error);
    throw_if_unreadable(file, error);
    if (!is_file) return false;
    try {
        ByteStream bytes(file);
        const std::string_view start = bytes.peek(kSignatureBytes);
        osm::MapFormat format = osm::map_format_of(start);
        if (format == osm::MapFormat::kNone) {
            if (!why_unreadable(content_of(start)).empty()) return std::nullopt;
            format = osm::map_format_of(TextStream(bytes).peek());
        }
        return format == osm::MapFormat::kChangeXml || format == osm::MapFormat::kO5mChange;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::optional<std::int64_t> last_digits_in_name(const fs::path& file) {
    const std::string name = without_change_suffix(file).filename().string();
    const auto number = name.size() == 3 ? parse_whole_number(name) : std::nullopt;
    return number ? std::optional(static_cast<std::int64_t>(*number)) : std::nullopt;
}

/// From `reached` to the nearest number that ends in these digits; negative if that lies behind.
std::int64_t steps_to_digits(std::int64_t digits, SequenceNumber reached) {
    const auto reached_digits = static_cast<std::int64_t>(reached % kChangesPerFolder);
    const std::int64_t ahead = (digits - reached_digits + kChangesPerFolder) % kChangesPerFolder;
    const std::int64_t behind = kChangesPerFolder - ahead;
    return behind < ahead && static_cast<SequenceNumber>(behind) <= reached ? -behind : ahead;
}

SequenceNumber after_steps(SequenceNumber reached, std::int64_t steps) {
    const auto distance = static_cast<SequenceNumber>(std::abs(steps));
    return steps < 0 ? reached - std::min(reached, distance) : reached + distance;
}

}  // namespace

fs::path without_change_suffix(fs::path file) {
    while (has_packed_suffix(file) || is_one_of(lower_suffix(file), {".osc", ".o5c", ".xml", ".pbf"})) {
        file.replace_extension();
    }
    return file;
}

bool holds_changes(const fs::path& file) { return has_change_content(file).value_or(false); }

bool counts_as_change_file(const fs::path& file) {
    if (has_change_suffix(file)) return true;
    const std::string name = file.filename().string();
    if (name.ends_with("state.txt") || name.ends_with('~') ||
        is_one_of(lower_suffix(file),
                  {".part", ".partial", ".filepart", ".tmp", ".temp", ".download", ".crdownload", ".bak"})) {
        return false;
    }
    return has_change_content(file).value_or(has_packed_suffix(file));
}

std::optional<SequenceNumber> number_in_name(const fs::path& file, std::optional<SequenceNumber> reached) {
    if (!reached) return std::nullopt;
    if (const auto digits = last_digits_in_name(file)) return after_steps(*reached, steps_to_digits(*digits, *reached));
    const auto number = parse_whole_number(without_change_suffix(file).filename().string());
    if (!number) return std::nullopt;
    return std::max(*number, *reached) - std::min(*number, *reached) <= kFarthestNumberInName ? number : std::nullopt;
}

std::vector<NumberedChange> in_order_of_last_digits(const std::vector<fs::path>& files,
                                                    std::optional<SequenceNumber> reached) {
    std::vector<std::int64_t> places;
    for (const fs::path& file : files) {
        const std::optional<std::int64_t> digits = last_digits_in_name(file);
        if (!digits || file.parent_path() != files.front().parent_path()) return {};
        places.push_back(*digits);
    }
    if (places.empty()) return {};

    // The names lie on a circle, and the run begins after its widest gap.
    std::size_t first = 0;
    std::int64_t widest = places.front() + kChangesPerFolder - places.back();
    const bool may_wrap = reached || widest == 1;
    for (std::size_t i = 1; may_wrap && i < places.size(); ++i) {
        if (places[i] - places[i - 1] <= widest) continue;
        widest = places[i] - places[i - 1];
        first = i;
    }
    for (std::size_t i = 0; i < first; ++i) places[i] += kChangesPerFolder;

    // The name nearest to the map's number fixes the others, so a run may be longer than half the circle.
    const auto steps = [&](std::int64_t place) {
        return steps_to_digits(place % kChangesPerFolder, reached.value_or(0));
    };
    const std::int64_t anchor = std::ranges::min(places, {}, [&](std::int64_t at) { return std::abs(steps(at)); });
    std::vector<NumberedChange> changes;
    for (std::size_t i = 0; i < files.size(); ++i) {
        const std::size_t index = (first + i) % files.size();
        changes.push_back({files[index], std::nullopt});
        if (reached) changes.back().number = after_steps(*reached, steps(anchor) + places[index] - anchor);
    }
    return changes;
}

}  // namespace roadcut
