#include "osm_import/profile/pushing_rules.h"

namespace roadcut::osm {
namespace {

Profile walker_of(const Profile& profile) {
    Profile walker;
    walker.modes = {"foot"};
    walker.access = profile.access;
    walker.oneway = false;
    return walker;
}

}  // namespace

PushingRules::PushingRules(const Profile& profile)
    : profile_(profile), walker_(walker_of(profile)), walkers_access_(walker_), walkers_oneway_(walker_) {
    if (!profile.modes.empty()) own_keys_ = with_directions({profile.modes.front()});
}

double PushingRules::speed_on(const Tags& tags, Direction direction) const {
    if (profile_.highways_if_pushed.empty()) return 0;
    const std::string_view highway = tags["highway"];
    const auto pushed = profile_.highways_if_pushed.find(highway);
    if (pushed == profile_.highways_if_pushed.end()) return 0;
    // A profile that has removed the highway with a speed of 0 doesn't want it at all.
    for (const ByName<double>* speeds : {&profile_.highways, &profile_.highways_if_allowed}) {
        if (const auto ridden = speeds->find(highway); ridden != speeds->end() && ridden->second == 0) return 0;
    }
    // A ban on all vehicles is one on riding, but bicycle=no may well be meant for pushing too.
    if (!walkers_access_.allows(tags.first_of(own_keys_[direction])).value_or(true)) return 0;
    Unreadable ignored;
    const bool may_walk = walkers_access_.on_way(tags, direction, ignored) != Access::kDenied &&
                          walkers_oneway_.open_directions(tags, ignored)[direction];
    return may_walk ? pushed->second : 0;
}

void PushingRules::add_keys_to(Keys& keys) const {
    if (profile_.highways_if_pushed.empty()) return;
    walkers_access_.add_way_keys_to(keys);
    walkers_oneway_.add_keys_to(keys);
}

}  // namespace roadcut::osm
