#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "osm_import/profile/profile.h"
#include "osm_import/profile/tags.h"
#include "osm_import/profile/way_use.h"

namespace roadcut::osm {

bool is_lorry(const Profile& profile);

/// Whether a word in lower case names traffic that is bound for a place on the road, such as `delivery`.
bool names_destination_traffic(std::string_view word);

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

    /// That of the tag which on_way() goes by; empty if there is none.
    [[nodiscard]] std::string_view deciding_value(const Tags& tags, Direction direction) const;

    /// Whether the vehicle may use the way only to reach a place on it.
    [[nodiscard]] bool is_for_destinations(const Tags& tags, Direction direction) const;
    /// The same by the tags that name no direction.
    [[nodiscard]] bool is_for_destinations(const Tags& tags) const;
    /// Whether the value of an access tag lets the vehicle in, but only as such traffic.
    [[nodiscard]] bool admits_only_destinations(std::string_view list) const;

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
    /// With the value that says so.
    std::pair<Access, std::string_view> decide(const Tags& tags, const std::vector<Key>& keys,
                                               Unreadable& unreadable) const;

    const Profile& profile_;
    /// Most specific first.
    ByDirection<std::vector<Key>> way_keys_;
    std::vector<Key> node_keys_;
};

}  // namespace roadcut::osm
