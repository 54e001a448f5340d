#include "pipeline/nightly/patch_notices.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <optional>

#include "osm_import/io/output_file.h"
#include "pipeline/stored/stored_json.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

constexpr std::string_view kPatchNoticesName = ".patches.json";

/// Goes on from the patch's name. Empty if all is well.
std::string notice_of_patch(const osm::PatchReview& review) {
    if (!review.changes_the_map) return "no longer changes anything, so it is needless; remove it from 'patches'";
    if (review.overtaken.empty()) return "";
    const auto& [kind, id, version_in_patch, version_in_map] = review.overtaken.front();
    const std::size_t more = review.overtaken.size() - 1;
    return fmt::format(
        "has version {0} of {1} {2}, but the map has the newer version {3}{4}; the patch still applies, so check it "
        "against https://www.openstreetmap.org/{1}/{2}/history, and raise its version or remove it",
        version_in_patch, kind, id, version_in_map,
        more == 0 ? "" : fmt::format(", and newer versions of {} more of its objects", format_count(more)));
}

std::optional<std::vector<std::string>> stored_patch_notices(const std::filesystem::path& file,
                                                             const std::string& fingerprint) {
    std::optional<std::vector<std::string>> notices;
    try {
        read_stored_json(file, [&](const Json& json) {
            if (json.at("map") == fingerprint) notices = json.at("notices").get<std::vector<std::string>>();
        });
    } catch (const RunError&) {
        return std::nullopt;
    }
    return notices;
}

}  // namespace

std::vector<std::string> patch_notices(const RegionConfig& region, const osm::ImportOptions& options,
                                       const std::string& fingerprint) {
    const std::filesystem::path file = region.folder / kPatchNoticesName;
    std::vector<std::string> of_each = stored_patch_notices(file, fingerprint).value_or(std::vector<std::string>());
    if (of_each.size() != region.patches.size()) {
        of_each.clear();
        for (const osm::PatchReview& review : osm::review_patches(region.profiles, options))
            of_each.push_back(notice_of_patch(review));
        Json json = versioned_json();
        json["map"] = fingerprint;
        json["notices"] = of_each;
        write_file(file, json_text(json));
    }
    std::vector<std::string> notices;
    for (std::size_t i = 0; i < of_each.size(); ++i) {
        if (!of_each[i].empty())
            notices.push_back(fmt::format("the patch {} {}", region.patches[i].string(), of_each[i]));
    }
    return notices;
}

}  // namespace roadcut
