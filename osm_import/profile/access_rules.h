#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osm_import/profile/profile.h"
#include "osm_import/profile/tags.h"
#include "osm_import/profile/way_use.h"

namespace roadcut::osm {

/// The access hierarchy, on ways and on nodes. The profile must outlive it.
class AccessRules {
  public:
    explicit AccessRules(const Profile& profile);

    Access on_way(const Tags& tags, Direction direction, Unreadable& unreadable) const;
    /// By the tags that name no direction.
    [[nodiscard]] Access on_whole(const Tags& tags) const;

    /// Whether the value of an access tag lets the vehicle in. A list does if any of its values does. Empty if none
    /// of them is known.
    [[nodiscard]] std::optional<bool> allows(std::string_view list) const;

    /// Whether the vehicle is a lorry, and the tags ban cars.
    [[nodiscard]] bool shares_ban_on_cars(const Tags& tags) const;

    void add_way_keys_to(Keys& keys) const;
    void add_node_keys_to(Keys& keys) const;

  private:
    struct Key {
        std::string name;
        /// kUntagged for a key that can only ban.
        Access if_allowed;
    };

    [[nodiscard]] std::optional<bool> allows_by_name(std::string_view value) const;
    Access decide(const Tags& tags, const std::vector<Key>& keys, Unreadable& unreadable) const;

    const Profile& profile_;
    /// Most specific first.
    ByDirection<std::vector<Key>> way_keys_;
    std::vector<Key> node_keys_;
};

}  // namespace roadcut::osm
