#pragma once

#include <optional>
#include <string>
#include <vector>

#include "osm_import/profile/access_rules.h"

namespace roadcut::osm {

/// Holds the vehicle's size and load against the limits on a way, a node or a ferry route. The profile must outlive it.
class LoadRules {
  public:
    explicit LoadRules(const Profile& profile);

    /// kDimensions, kHazmat or kNone. Without a direction, only the tags that name none count.
    Rejection objection(const Tags& tags, std::optional<Direction> direction, Unreadable& unreadable) const;

    /// Whether the vehicle's load is admitted only as destination traffic.
    [[nodiscard]] bool is_for_destinations(const Tags& tags, std::optional<Direction> direction) const;

    void add_keys_to(Keys& keys) const;

  private:
    using Parser = std::optional<double> (*)(std::string_view);

    /// The forms of one tag, of which the first that can be read counts.
    struct Forms {
        explicit Forms(const Keys& keys) : plain(keys), directed(with_directions(keys)) {}

        [[nodiscard]] const Keys& in(std::optional<Direction> direction) const {
            return direction ? directed[*direction] : plain;
        }

        Keys plain;
        DirectedKeys directed;
    };
    struct Limit {
        Forms forms;
        Parser parse;
        /// The vehicle's own measure.
        double needed;
    };

    static bool is_within(const Limit& limit, const Tags& tags, std::optional<Direction> direction,
                          Unreadable& unreadable);

    AccessRules access_;
    std::vector<Limit> limits_;
    std::vector<Forms> hazmat_bans_;
};

}  // namespace roadcut::osm
