#include "pipeline/publish/build_history.h"

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>

#include "osm_import/io/output_file.h"
#include "pipeline/stored/stored_json.h"
#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

RollbackRecord::RollbackRecord(const BuildStore& store) : file_(store.folder() / "rolled_back.json") {
    if (!std::filesystem::exists(file_)) return;
    try {
        read_stored_json(file_, [&](const Json& json) {
            json.at("builds").get_to(builds_);
            for (const Json& input : json.at("inputs")) inputs_.push_back({input.at("map"), input.at("settings")});
        });
    } catch (const NewerFormat&) {
        throw;
    } catch (const RunError& error) {
        throw RunError(std::string(error.what()) +
                       "; removing it lets inputs that were rolled back be published again");
    }
}

bool RollbackRecord::BarredInput::matches(const Recipe& recipe) const {
    return map == recipe.map_fingerprint() && (settings.empty() || settings == recipe.settings_fingerprint());
}

bool RollbackRecord::bars(const Recipe& recipe) const {
    return std::any_of(inputs_.begin(), inputs_.end(), [&](const BarredInput& input) { return input.matches(recipe); });
}

void RollbackRecord::add(BuildNumber number, const std::optional<Recipe>& taken_back, const Recipe& restored) {
    builds_.insert(number);
    if (taken_back) {
        const bool same_map = taken_back->map_fingerprint() == restored.map_fingerprint();
        inputs_.push_back({taken_back->map_fingerprint(), same_map ? taken_back->settings_fingerprint() : ""});
    }
    save();
}

void RollbackRecord::pardon(const Recipe& recipe) {
    if (std::erase_if(inputs_, [&](const BarredInput& input) { return input.matches(recipe); }) > 0) save();
}

void RollbackRecord::save() const {
    Json json = versioned_json();
    json["builds"] = builds_;
    json["inputs"] = Json::array();
    for (const BarredInput& input : inputs_)
        json["inputs"].push_back({{"map", input.map}, {"settings", input.settings}});
    write_file(file_, json_text(json));
}

std::vector<BuildNumber> earlier_builds(const BuildStore& store, const RollbackRecord& rolled_back) {
    const BuildNumber current = store.current().value_or(std::numeric_limits<BuildNumber>::max());
    std::vector<BuildNumber> numbers = store.builds();
    std::erase_if(numbers, [&](BuildNumber number) { return number >= current || rolled_back.has(number); });
    return numbers;
}

void prune_builds(const BuildStore& store, const RollbackRecord& rolled_back, std::uint64_t keep) {
    const BuildNumber current = store.current().value_or(0);
    std::uint64_t kept = 1;
    for (const BuildNumber number : store.builds()) {
        const fs::path folder = store.folder_of(number);
        if (number >= current || !fs::is_directory(fs::symlink_status(folder))) continue;
        if (const auto manifest = manifest_if_usable(folder)) {
            if (!rolled_back.has(number) && kept++ < keep) continue;
            // The manifest goes last, so that the next run can finish a pruning that was cut short.
            for (const auto& [name, checksum] : manifest->files) fs::remove(folder / name);
            fs::remove(folder / kManifestName);
        }
        if (fs::is_empty(folder)) fs::remove(folder);
    }
}

}  // namespace roadcut
