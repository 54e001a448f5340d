#pragma once

#include <optional>
#include <span>
#include <vector>

#include "osm_import/profile/conditions.h"
#include "osm_import/profile/tags.h"
#include "osm_import/read/selection.h"

namespace roadcut::osm {

/// Fills `tags` as a profile's rules expect them: without spaces around keys and values, and with the
/// conditions applied. RoutingKit's rules take them as they are.
inline const Tags& spell_out(std::span<const IndexedTag> indexed, const ObjectBatch& batch, const Profile& profile,
                             Tags& tags) {
    const auto text = [&](StringIndex index) {
        return profile.rules == Rules::kRoutingKit ? batch.strings[index] : trimmed(batch.strings[index]);
    };
    tags.clear();
    for (const IndexedTag tag : indexed) tags.add(text(tag.key), text(tag.value));
    if (profile.rules == Rules::kOsm) apply_conditions(tags, profile);
    return tags;
}

/// Picks the tags that rules read from the objects of one batch, without a look at the text of the others.
class RelevantTags {
  public:
    RelevantTags(SortedKeys keys, const ObjectBatch& batch) : batch_(batch), keys_(keys, batch.strings) {}

    /// Valid until the next call.
    std::span<const IndexedTag> of(const Object& object) {
        tags_.clear();
        for (const IndexedTag tag : batch_.tags_of(object)) {
            if (keys_.matches(tag.key)) tags_.push_back(tag);
        }
        return tags_;
    }

  private:
    const ObjectBatch& batch_;
    KeyMatcher keys_;
    std::vector<IndexedTag> tags_;
};

}  // namespace roadcut::osm
