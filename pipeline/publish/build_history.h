#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "pipeline/publish/build_store.h"
#include "pipeline/publish/manifest.h"

namespace roadcut {

/// rolled_back.json of a store: the builds that an operator took back, the inputs not to publish again, and a hold.
class RollbackRecord {
  public:
    /// Reads the record, if there is one.
    explicit RollbackRecord(const BuildStore& store);

    [[nodiscard]] bool has(BuildNumber number) const { return builds_.contains(number); }
    /// 0 if there is none.
    [[nodiscard]] BuildNumber newest() const { return builds_.empty() ? 0 : *builds_.rbegin(); }
    [[nodiscard]] bool bars(const Recipe& recipe) const;
    /// Empty unless `rollback --hold` keeps nights from publishing.
    [[nodiscard]] const std::optional<std::string>& held_since() const { return held_since_; }

    /// Blames the map if the restored build has another, so that no change of settings brings it back. Otherwise it
    /// blames these settings on this map. `taken_back` has the recipes that are known to give the build. An earlier
    /// hold stays.
    void add(BuildNumber number, const std::vector<Recipe>& taken_back, const Recipe& restored, bool hold);
    void end_hold();
    /// Lifts the bar, once the operator has published the recipe all the same.
    void pardon(const Recipe& recipe);

  private:
    struct BarredInput {
        std::string map;
        /// Empty for any settings.
        std::string settings;

        [[nodiscard]] bool matches(const Recipe& recipe) const;
        bool operator==(const BarredInput&) const = default;
    };

    void save() const;

    std::filesystem::path file_;
    std::set<BuildNumber> builds_;
    std::vector<BarredInput> inputs_;
    std::optional<std::string> held_since_;
};

/// The builds that were published before the current one and not rolled back, newest first. If the link
/// `current` is lost, all builds count as earlier.
std::vector<BuildNumber> earlier_builds(const BuildStore& store, const RollbackRecord& rolled_back);

/// Removes the builds before the current one, except those that were rolled back and the newest `keep` - 1 others. Only
/// files that a manifest lists go, so whatever someone else put there stays, with its folder.
void prune_builds(const BuildStore& store, const RollbackRecord& rolled_back, std::uint64_t keep);

}  // namespace roadcut
