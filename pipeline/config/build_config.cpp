#include "pipeline/config/build_config.h"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/config/region_keys.h"
#include "pipeline/config/separator_settings.h"
#include "pipeline/import/profiles.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/names.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

void check_top_level_keys(const YamlValue& document) {
    constexpr std::array<std::string_view, 3> kKnown{"output", "defaults", "regions"};
    for (const YamlValue& entry : document.entries()) {
        const std::string& key = entry.key();
        // As in Compose files, x- keys are a place for anchors.
        if (key.starts_with("x-") || std::find(kKnown.begin(), kKnown.end(), key) != kKnown.end()) continue;
        entry.fail_at_key(is_region_key(key)
                              ? fmt::format("'{}' belongs to a region; indent it under one, or under 'defaults'", key)
                              : fmt::format("unknown key '{}'; {}", key, suggest_name(key, kKnown)));
    }
}

RegionConfig read_region(const YamlValue& entry, RegionConfig region, const fs::path& output) {
    region.name = entry.key();
    if (const auto fault = folder_name_fault(region.name)) {
        entry.fail_at_key(
            fmt::format("'{}' cannot name a region, since names become folders: {}", region.name, *fault));
    }
    region.folder = output / region.name;
    region.downloads_folder = output / ".downloads";
    if (!entry.is_map()) {
        entry.fail(is_region_key(region.name)
                       ? "expected a region here; indent this key under a region's name"
                       : "expected the region's keys indented below it, such as 'extract: FILE'");
    }
    apply_region_keys(entry, region);
    pair_changes_with_extracts(entry, region);
    if (region.effort > 0 && !region.warm_start) {
        entry.fail("'effort' improves a warm order; set 'warm_start: true' or 'effort: 0'");
    }
    // A profile whose file is at fault is missing from the list, and has its own message.
    if (region.faults.empty()) check_probe_profiles(region.gates.probes, region.profiles);
    return region;
}

void keep_named_regions(std::vector<RegionConfig>& regions, const std::vector<std::string>& names,
                        const fs::path& file) {
    std::vector<std::string_view> known;
    known.reserve(regions.size());
    for (const RegionConfig& region : regions) known.push_back(region.name);
    for (const std::string& name : names) {
        if (std::find(known.begin(), known.end(), name) != known.end()) continue;
        throw UsageError(
            fmt::format("{}: there is no region '{}'; {}", file.string(), name, suggest_name(name, known)));
    }
    std::erase_if(regions, [&](const RegionConfig& region) {
        return std::find(names.begin(), names.end(), region.name) == names.end();
    });
}

}  // namespace

std::vector<MapSource> RegionConfig::sources() const {
    std::vector<MapSource> all;
    all.reserve(extracts.size() + urls.size());
    for (const fs::path& file : extracts) all.push_back({file, std::nullopt, {}});
    for (const Address& url : urls) all.push_back({{}, url, {}});
    for (std::size_t i = 0; i < changes.size(); ++i) all.at(i).changes = changes[i];
    return all;
}

OrderParameters RegionConfig::order_parameters() const {
    OrderParameters parameters = preset_parameters(preset);
    for (const auto& [key, value] : separator) apply_separator_setting(parameters, key, value);
    return parameters;
}

std::vector<RegionConfig> load_regions(const fs::path& file, const std::vector<std::string>& names) {
    const YamlValue document = YamlValue::load(file);
    if (document.is_empty())
        document.fail("the file is empty; it needs 'regions:', each with an 'extract:' or a 'url:'");
    check_top_level_keys(document);
    const auto output_value = document.find("output");
    const fs::path output = output_value ? output_value->path() : file.parent_path() / "out";

    RegionConfig defaults;
    defaults.profiles = {load_profile(kDefaultProfile)};
    const YamlValue listed = document.at("regions");
    if (const auto given = document.find("defaults")) {
        given->allow_copies(listed.entries().size());
        apply_region_keys(*given, defaults);
    }

    std::vector<RegionConfig> regions;
    for (const YamlValue& entry : listed.entries()) regions.push_back(read_region(entry, defaults, output));
    if (regions.empty()) listed.fail("name at least one region");
    if (!names.empty()) keep_named_regions(regions, names, file);
    if (std::none_of(regions.begin(), regions.end(),
                     [](const RegionConfig& region) { return region.faults.empty(); })) {
        throw UsageError(regions.front().faults.begin()->second);
    }
    return regions;
}

}  // namespace roadcut
