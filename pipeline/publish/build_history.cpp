#include "pipeline/publish/build_history.h"

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <utility>

#include "osm_import/io/output_file.h"
#include "pipeline/stored/stored_json.h"
#include "pipeline/support/clock.h"
#include "pipeline/support/errors.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

/// A release that knows no holds would pass over the key, and publish. So a record has this version while it has a
/// hold, which makes such a release stop.
constexpr int kVersionWithHold = 2;

}  // namespace

RollbackRecord::RollbackRecord(const BuildStore& store) : file_(store.folder() / "rolled_back.json") {
    if (!std::filesystem::exists(file_)) return;
    try {
        const auto take = [&](const Json& json) {
            json.at("builds").get_to(builds_);
            for (const Json& input : json.at("inputs")) inputs_.push_back({input.at("map"), input.at("settings")});
            if (json.at("format_version") == kVersionWithHold) held_since_ = json.at("held_since").get<std::string>();
        };
        read_stored_json(file_, take, kVersionWithHold);
    } catch (const NewerFormat&) {
        throw;
    } catch (const RunError& error) {
        throw RunError(std::string(error.what()) +
                       "; removing it ends a hold, and lets inputs that were rolled back be published again");
    }
}

bool RollbackRecord::BarredInput::matches(const Recipe& recipe) const {
    return map == recipe.map_fingerprint() && (settings.empty() || settings == recipe.settings_fingerprint());
}

bool RollbackRecord::bars(const Recipe& recipe) const {
    return std::any_of(inputs_.begin(), inputs_.end(), [&](const BarredInput& input) { return input.matches(recipe); });
}

void RollbackRecord::add(BuildNumber number, const std::vector<Recipe>& taken_back, const Recipe& restored, bool hold) {
    builds_.insert(number);
    for (const Recipe& recipe : taken_back) {
        const bool same_map = recipe.map_fingerprint() == restored.map_fingerprint();
        const BarredInput input{recipe.map_fingerprint(), same_map ? recipe.settings_fingerprint() : ""};
        if (std::ranges::count(inputs_, input) == 0) inputs_.push_back(input);
    }
    if (hold && !held_since_) held_since_ = utc_now();
    save();
}

void RollbackRecord::end_hold() {
    if (std::exchange(held_since_, std::nullopt)) save();
}

void RollbackRecord::pardon(const Recipe& recipe) {
    if (std::erase_if(inputs_, [&](const BarredInput& input) { return input.matches(recipe); }) > 0) save();
}

void RollbackRecord::save() const {
    Json json = versioned_json();
    if (held_since_) json.update({{"format_version", kVersionWithHold}, {"held_since", *held_since_}});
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
        if (number >= current || rolled_back.has(number) || !fs::is_directory(fs::symlink_status(folder))) continue;
        if (const auto manifest = manifest_if_usable(folder)) {
            if (kept++ < keep) continue;
            fs::remove(store.confirmation_of(number));
            // The manifest goes last, so that the next run can finish a pruning that was cut short.
            for (const auto& [name, checksum] : manifest->files) fs::remove(folder / name);
            fs::remove(folder / kManifestName);
        }
        if (fs::is_empty(folder)) fs::remove(folder);
    }
}

}  // namespace roadcut
