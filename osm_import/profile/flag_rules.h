#pragma once

#include <cstdint>

#include "osm_import/profile/access_rules.h"

namespace roadcut::osm {

/// Reads what engines weigh beside the time: see ArcFlag and kRoadClassNames. The profile must outlive it.
class FlagRules {
  public:
    /// A condition on one of the `deciding_keys`, or on a toll, gets a flag.
    FlagRules(const Profile& profile, Keys deciding_keys);

    /// Adds the flags that tags tell, and the road's class.
    void describe(const Tags& tags, bool is_ferry, WayUse& use) const;

    /// kToll and kFord, where a node is such a place.
    [[nodiscard]] std::uint16_t of_place(const Tags& node) const;
    /// Whether a condition that the import cannot apply says who may pass a node.
    [[nodiscard]] bool is_conditional(const Tags& node, bool is_barrier) const;

    void add_keys_to(Keys& keys) const;
    void add_node_keys_to(Keys& keys) const;

  private:
    [[nodiscard]] bool has_toll(const Tags& tags, Direction direction) const;
    /// Whether the tags say who pays, be it this vehicle or only lorries.
    [[nodiscard]] bool states_toll(const Tags& tags) const;
    [[nodiscard]] bool has_open_condition(const Tags& tags, Direction direction) const;

    const Profile& profile_;
    AccessRules access_;
    DirectedKeys toll_keys_;
    /// Sorted.
    Keys deciding_keys_;
};

}  // namespace roadcut::osm
