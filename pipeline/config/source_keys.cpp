#include <fmt/core.h>

#include <stdexcept>

#include "pipeline/config/region_keys.h"

namespace roadcut {
namespace {

bool is_written_as_address(const YamlValue& value) { return value.text().find("://") != std::string::npos; }

Address address_in(const YamlValue& value) {
    if (!is_written_as_address(value)) {
        value.fail("expected an address that begins with https:// or http://; a local file goes under 'extract'");
    }
    try {
        return Address(value.text());
    } catch (const std::invalid_argument& error) {
        value.fail(error.what());
    }
}

void append_changes(const ChangeSource& more, ChangeSource& changes, const YamlValue& place) {
    if (changes.server || (more.server && !changes.paths.empty())) {
        place.fail("an extract takes its changes either from one address, or from files and folders");
    }
    changes.server = more.server;
    changes.paths.insert(changes.paths.end(), more.paths.begin(), more.paths.end());
}

}  // namespace

void read_extract_key(const YamlValue& value, RegionConfig& region) {
    region.extracts.clear();
    region.urls.clear();
    for (const YamlValue& item : value.items()) {
        if (is_written_as_address(item)) item.fail("this is for a local file; give an address as 'url'");
        region.extracts.push_back(item.path());
    }
    if (region.extracts.empty()) value.fail("name at least one file");
}

void read_url_key(const YamlValue& value, RegionConfig& region) {
    region.extracts.clear();
    region.urls.clear();
    for (const YamlValue& item : value.items()) region.urls.push_back(address_in(item));
    if (region.urls.empty()) value.fail("name at least one address");
}

void read_changes_key(const YamlValue& value, RegionConfig& region) {
    region.changes.clear();
    for (const YamlValue& entry : value.items()) {
        ChangeSource& changes = region.changes.emplace_back();
        for (const YamlValue& item : entry.items()) {
            append_changes(is_written_as_address(item) ? ChangeSource{{}, address_in(item)}
                                                       : ChangeSource{{item.path()}, std::nullopt},
                           changes, item);
        }
    }
}

void read_patches_key(const YamlValue& value, RegionConfig& region) {
    region.patches.clear();
    for (const YamlValue& item : value.items()) {
        if (is_written_as_address(item)) item.fail("a patch is not downloaded; name a local file");
        region.patches.push_back(item.path());
    }
}

void read_download_key(const YamlValue& value, RegionConfig& region) {
    constexpr double kLeastStallSeconds = 0.01;
    constexpr std::uint64_t kMostRetries = 100;
    DownloadSettings& download = region.download;
    value.allow_keys({"max_bytes", "stall_seconds", "retries", "wait_seconds"});
    if (const auto given = value.find("max_bytes")) download.max_bytes = given->whole_number(1);
    if (const auto given = value.find("stall_seconds")) download.stall_seconds = given->number(kLeastStallSeconds);
    if (const auto given = value.find("retries")) download.retries = given->whole_number(0, kMostRetries);
    if (const auto given = value.find("wait_seconds")) download.wait_seconds = given->number(0);
}

void pair_changes_with_extracts(const YamlValue& entry, RegionConfig& region) {
    const std::size_t extracts = region.extracts.size() + region.urls.size();
    if (extracts == 0) entry.fail("the key 'extract' is missing; give a file with it, or an address with 'url'");
    if (region.changes.empty()) return;
    if (extracts == 1) {
        ChangeSource all;
        for (const ChangeSource& changes : region.changes) append_changes(changes, all, entry);
        region.changes = {all};
    } else if (region.changes.size() != extracts) {
        entry.fail(
            fmt::format("each extract takes its own changes, so 'changes' needs {} entries in their order, not "
                        "{}; write [] for an extract without any",
                        extracts, region.changes.size()));
    }
}

}  // namespace roadcut
