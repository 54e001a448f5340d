#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osm_import/profile/profile.h"
#include "osm_import/profile/tags.h"
#include "osm_import/profile/way_use.h"

namespace roadcut::osm {

/// The access hierarchy, on ways and on barriers. The profile must outlive it.
class AccessRules {
  public:
    explicit AccessRules(const Profile& profile);

    Access on_way(const Tags& tags, Direction direction, Unreadable& unreadable) const;
    [[nodiscard]] bool is_blocking_barrier(const Tags& node) const;
    /// Whether a ferry names only passengers as its users.
    [[nodiscard]] bool is_passenger_ferry(const Tags& tags) const;

  private:
    struct Key {
        std::string name;
        Access if_allowed;
    };

    /// A list allows what any of its values allows. Empty if none of them is known.
    [[nodiscard]] std::optional<bool> allows(std::string_view list) const;
    Access decide(const Tags& tags, const std::vector<Key>& keys, Unreadable& unreadable) const;

    const Profile& profile_;
    /// Most specific first.
    ByDirection<std::vector<Key>> way_keys_;
    std::vector<Key> node_keys_;
};

}  // namespace roadcut::osm
