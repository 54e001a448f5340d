#pragma once

#include <cstdint>

#include "osm_import/profile/access_rules.h"

namespace roadcut::osm {

enum class PointState : std::uint8_t { kAbsent, kOutsideClip, kOpen, kBarrier };

inline bool is_blocking(PointState state) { return state > PointState::kOpen; }

/// Decides whether the vehicle may pass a node. The profile must outlive it.
class NodeRules {
  public:
    explicit NodeRules(const Profile& profile) : access_(profile) {}

    /// kOpen, or a blocking state.
    [[nodiscard]] PointState state_of(const Tags& node) const {
        return access_.is_blocking_barrier(node) ? PointState::kBarrier : PointState::kOpen;
    }

  private:
    AccessRules access_;
};

}  // namespace roadcut::osm
