#include "osm_import/profile/load_rules.h"

#include "osm_import/profile/measures.h"
#include "osm_import/support/text.h"

namespace roadcut::osm {
namespace {

/// A vehicle that is just as large as the limit passes, however the conversion of units rounds.
constexpr double kRoundingAllowance = 1e-6;

bool states_no_limit(std::string_view value) {
    return is_one_of(lower_case(value), {"none", "no", "default", "below_default", "unsigned", "no_sign", "no-sign",
                                         "no_indications", "unknown", "unlimited", "unrestricted"});
}

/// Most ways have no limit but on their speed, and are spared the search for each form.
bool may_have_limits(const Tags& tags) {
    return tags.has_key_that(
        [](std::string_view key) { return key.starts_with("max") && !key.starts_with("maxspeed"); });
}

}  // namespace

LoadRules::LoadRules(const Profile& profile) : access_(profile) {
    const auto add = [&](const Keys& keys, Parser parse, double needed) {
        if (needed > 0) limits_.push_back({Forms(keys), parse, needed});
    };
    const auto add_size = [&](const std::string& key, double metres) {
        add(for_each_mode(key, profile.modes), parse_metres, metres);
        add({key + ":physical"}, parse_metres, metres);
    };
    const Dimensions& vehicle = profile.dimensions;
    add_size("maxheight", vehicle.height);
    add_size("maxwidth", vehicle.width);
    add_size("maxlength", vehicle.length);
    add(for_each_mode("maxweight", profile.modes), parse_tonnes, vehicle.weight);
    add({"maxweight:physical"}, parse_tonnes, vehicle.weight);
    add(for_each_mode("maxweightrating", profile.modes), parse_tonnes, std::max(vehicle.weight_rating, vehicle.weight));
    add(for_each_mode("maxaxleload", profile.modes), parse_tonnes, vehicle.axle_load);
    if (!profile.hazmat) return;
    // The profile doesn't say what the goods are, so a ban on any class of them counts.
    for (const char* key : {"hazmat", "hazmat:water", "hazmat:A", "hazmat:B", "hazmat:C", "hazmat:D", "hazmat:E"})
        hazmat_bans_.emplace_back(Keys{key});
}

Rejection LoadRules::objection(const Tags& tags, std::optional<Direction> direction, Unreadable& unreadable) const {
    if (!limits_.empty() && may_have_limits(tags)) {
        for (const Limit& limit : limits_) {
            if (!is_within(limit, tags, direction, unreadable)) return Rejection::kDimensions;
        }
    }
    for (const Forms& ban : hazmat_bans_) {
        if (!access_.allows(tags.first_of(ban.in(direction))).value_or(true)) return Rejection::kHazmat;
    }
    return Rejection::kNone;
}

void LoadRules::add_keys_to(Keys& keys) const {
    for (const Limit& limit : limits_) append(keys, limit.forms.directed);
    for (const Forms& ban : hazmat_bans_) append(keys, ban.directed);
}

bool LoadRules::is_within(const Limit& limit, const Tags& tags, std::optional<Direction> direction,
                          Unreadable& unreadable) {
    for (const std::string& key : limit.forms.in(direction)) {
        bool is_read = false;
        for (std::string_view list = tags[key]; !list.empty();) {
            const std::string_view value = take_item(list);
            const std::optional<double> most = limit.parse(value);
            if (most && *most + kRoundingAllowance < limit.needed) return false;
            (most || states_no_limit(value) ? is_read : unreadable.dimension) = true;
        }
        if (is_read) break;
    }
    return true;
}

}  // namespace roadcut::osm
