#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osm_import/profile/profile.h"
#include "osm_import/profile/tags.h"
#include "osm_import/profile/way_use.h"

namespace roadcut::osm {

/// Turns the usual speed on a kind of road into that on one way. The profile must outlive it.
class SpeedRules {
  public:
    explicit SpeedRules(const Profile& profile);

    /// In km/h; 0 if a cap closes the way.
    double on_road(const Tags& tags, double usual_speed, Direction direction, Unreadable& unreadable) const;
    /// The speed under the profile's caps alone, whatever the signs say.
    [[nodiscard]] double capped(const Tags& tags, double speed, Direction direction) const;

    void add_keys_to(Keys& keys) const;

  private:
    struct Cap {
        DirectedKeys keys;
        const ByName<double>* by_value;
        /// Then a value is also read in other spellings, and by its likeness to one that has a cap.
        bool is_surface;
    };

    std::optional<double> signed_limit(const Tags& tags, Direction direction, Unreadable& unreadable) const;
    /// The lowest limit of the zones that the way is said to lie in.
    [[nodiscard]] std::optional<double> implied_limit(const Tags& tags, Direction direction) const;

    const Profile& profile_;
    DirectedKeys limit_keys_;
    DirectedKeys zone_keys_;
    std::vector<Cap> caps_;
};

/// The seconds that a ferry takes; 0 if it doesn't tell.
float crossing_time(const Tags& tags, Unreadable& unreadable);

}  // namespace roadcut::osm
