#include "osm_import/profile/load_rules.h"

#include "osm_import/io/text.h"
#include "osm_import/profile/tag_values.h"

namespace roadcut::osm {
namespace {

/// A clearance that is known only to be below the usual one lets a van through, and no lorry. In metres.
constexpr double kHeightBelowDefault = 3;

std::optional<double> parse_height(std::string_view value) {
    return lower_case(value) == "below_default" ? kHeightBelowDefault : parse_metres(value);
}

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
    const auto add = [&](std::initializer_list<const char*> spellings, Parser parse, double needed) {
        if (needed <= 0) return;
        for (const std::string key : spellings) {
            Keys legal = for_each_mode(key, profile.modes);
            legal.push_back(key + ":legal");
            limits_.push_back({Forms(legal), parse, needed});
            limits_.push_back({Forms({key + ":physical"}), parse, needed});
        }
    };
    const Dimensions& vehicle = profile.dimensions;
    add({"maxheight"}, parse_height, vehicle.height);
    add({"maxwidth"}, parse_metres, vehicle.width);
    add({"maxlength"}, parse_metres, vehicle.length);
    // "gc" is the gross combination: the vehicle with its trailer, which is what a profile describes.
    add({"maxweight", "maxgcweight"}, parse_tonnes, vehicle.weight);
    add({"maxweightrating", "maxgcweightrating"}, parse_tonnes, vehicle.rating());
    // A group of axles carries at least what one of them does.
    add({"maxaxleload", "maxbogieweight"}, parse_tonnes, vehicle.axle_load);
    add({"maxaxles"}, parse_axles, vehicle.axles);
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

bool LoadRules::is_for_destinations(const Tags& tags, std::optional<Direction> direction) const {
    return std::ranges::any_of(hazmat_bans_, [&](const Forms& ban) {
        return access_.admits_only_destinations(tags.first_of(ban.in(direction)));
    });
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
