#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "pipeline/publish/build_store.h"
#include "pipeline/publish/manifest.h"

namespace roadcut {

/// rolled_back.json of a store: the builds that an operator took back, and the inputs not to publish again.
class RollbackRecord {
  public:
    /// Reads the record, if there is one.
    explicit RollbackRecord(const BuildStore& store);

    [[nodiscard]] bool has(BuildNumber number) const { return builds_.contains(number); }
    /// 0 if there is none.
    [[nodiscard]] BuildNumber newest() const { return builds_.empty() ? 0 : *builds_.rbegin(); }
    [[nodiscard]] bool bars(const Recipe& recipe) const;

    /// Blames the map if the restored build has another, so that no change of settings brings it back. Otherwise it
    /// blames these settings on this map. A build without a readable manifest has no recipe to bar.
    void add(BuildNumber number, const std::optional<Recipe>& taken_back, const Recipe& restored);
    /// Lifts the bar, once the operator has published the recipe all the same.
    void pardon(const Recipe& recipe);

  private:
    struct BarredInput {
        std::string map;
        /// Empty for any settings.
        std::string settings;

        [[nodiscard]] bool matches(const Recipe& recipe) const;
    };

    void save() const;

    std::filesystem::path file_;
    std::set<BuildNumber> builds_;
    std::vector<BarredInput> inputs_;
};

/// The builds that were published before the current one and not rolled back, newest first. If the link
/// `current` is lost, all builds count as earlier.
std::vector<BuildNumber> earlier_builds(const BuildStore& store, const RollbackRecord& rolled_back);

/// Removes the builds before the current one, except the newest `keep` - 1 that were not rolled back. Only files
/// that a manifest lists go, so whatever someone else put there stays, with its folder.
void prune_builds(const BuildStore& store, const RollbackRecord& rolled_back, std::uint64_t keep);

}  // namespace roadcut
