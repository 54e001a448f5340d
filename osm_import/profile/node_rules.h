#pragma once

#include <cstdint>

#include "osm_import/profile/access_rules.h"
#include "osm_import/profile/load_rules.h"

namespace roadcut::osm {

/// The states after kOpen block the vehicle. They differ only at a junction, in what they are likely to guard.
enum class PointState : std::uint8_t {
    kAbsent,
    kOutsideClip,
    kOpen,
    /// A barrier that only paths have.
    kStile,
    /// A barrier that its tags close.
    kGate,
    /// A barrier that stops the vehicle by its kind, such as a bollard.
    kBarrier,
    /// A ban or a limit, with or without a barrier, that would be pointless on a path.
    kSign,
};

inline bool is_blocking(PointState state) { return state > PointState::kOpen; }

/// Decides whether the vehicle may pass a node. The profile must outlive it.
class NodeRules {
  public:
    explicit NodeRules(const Profile& profile) : profile_(profile), access_(profile), load_(profile) {}

    /// kOpen, or a blocking state.
    [[nodiscard]] PointState state_of(const Tags& node) const;

    void add_keys_to(Keys& keys) const;

  private:
    [[nodiscard]] PointState state_of_barrier(std::string_view spelt, const Tags& node) const;

    const Profile& profile_;
    AccessRules access_;
    LoadRules load_;
};

}  // namespace roadcut::osm
