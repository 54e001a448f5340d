#include "pipeline/nightly/region_list.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "pipeline/fetch/map_store.h"
#include "pipeline/publish/stored_json.h"
#include "pipeline/support/numbers.h"
#include "pipeline/terminal/table.h"

namespace roadcut {
namespace {

struct ExtractSizes {
    /// Of those that are there.
    std::uint64_t bytes = 0;
    std::vector<std::string> absent;
    std::vector<std::string> not_downloaded;
    bool fetches = false;
};

std::optional<std::uint64_t> downloaded_bytes(const RegionConfig& region, const MapSource& source) {
    try {
        const std::optional<StoredMap> map = MapStore(region.downloads_folder, source).read();
        return map ? std::optional(map->extract.checksum.bytes) : std::nullopt;
    } catch (const RunError&) {
        return std::nullopt;  // A build says what is wrong, and downloads it again.
    }
}

ExtractSizes extract_sizes(const RegionConfig& region) {
    ExtractSizes sizes;
    for (const MapSource& source : region.sources()) {
        sizes.fetches = sizes.fetches || source.is_fetched();
        if (source.url) {
            const std::optional<std::uint64_t> bytes = downloaded_bytes(region, source);
            sizes.bytes += bytes.value_or(0);
            if (!bytes) sizes.not_downloaded.push_back(source.url->shown());
            continue;
        }
        std::error_code missing;
        const std::uintmax_t bytes = std::filesystem::file_size(source.file, missing);
        if (missing) {
            sizes.absent.push_back(source.file.string());
        } else {
            sizes.bytes += bytes;
        }
    }
    return sizes;
}

TableCell size_cell(const ExtractSizes& sizes) {
    if (!sizes.absent.empty()) return {"absent", Colour::kYellow};
    return {sizes.not_downloaded.empty() ? format_count(sizes.bytes) : "not downloaded yet"};
}

}  // namespace

void print_regions(std::span<const RegionConfig> regions, bool as_json, Terminal& terminal) {
    Json json = versioned_json();
    Table table({{"region"}, {"extract bytes", Align::kRight}, {"profiles"}});
    for (const RegionConfig& region : regions) {
        std::vector<std::string> profiles;
        profiles.reserve(region.profiles.size());
        for (const osm::Profile& profile : region.profiles) profiles.push_back(profile.name);
        const ExtractSizes sizes = extract_sizes(region);
        json["regions"].push_back({{"region", region.name},
                                   {"extract_bytes", sizes.bytes},
                                   {"absent_extracts", sizes.absent},
                                   {"not_downloaded", sizes.not_downloaded},
                                   {"fetches", sizes.fetches},
                                   {"profiles", profiles}});
        table.add({{region.name}, size_cell(sizes), {fmt::format("{}", fmt::join(profiles, ", "))}});
        for (const auto& [key, fault] : region.faults) terminal.error(fmt::format("{}: {}", region.name, fault));
        for (const std::string& file : sizes.absent) {
            terminal.warning(fmt::format("{}: the extract {} is absent", region.name, file));
        }
    }
    terminal.result(as_json ? json_text(json) : table.text(terminal));
}

}  // namespace roadcut
