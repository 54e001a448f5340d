#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "osm_import/io/text.h"
#include "osm_import/profile/access_rules.h"
#include "osm_import/profile/tag_values.h"

namespace roadcut::osm {

namespace {

/// When a condition holds. In this order, AND is the minimum and OR the maximum.
enum class Holds : std::uint8_t { kNever, kAtTimes, kAlways };

/// Whether the vehicle is known to be bound for the place that the tags describe.
enum class Purpose : std::uint8_t { kAny, kDestination };

/// As in `maxweight:destination=none` and `hgv:delivery=yes`.
constexpr std::array<std::string_view, 2> kExceptionSuffixes{":destination", ":delivery"};

bool travels_as(std::string_view traffic, const Profile& profile) {
    const auto entry = profile.access.find(traffic);
    return entry != profile.access.end() && entry->second;
}

/// For such as "delivery" or "agricultural, destination", in lower case. Empty unless it names destination traffic.
std::optional<Holds> purpose_holds(std::string_view list, const Profile& profile, Purpose purpose) {
    std::optional<Holds> holds;
    while (!list.empty()) {
        const std::string_view traffic = take_item(list, ',');
        if (!names_destination_traffic(traffic)) continue;
        if (travels_as(traffic, profile)) return purpose == Purpose::kDestination ? Holds::kAlways : Holds::kAtTimes;
        holds = Holds::kNever;
    }
    return holds;
}

/// For such as "weight>7.5" or "length <= 12 m", in lower case.
Holds comparison_holds(std::string_view text, const Dimensions& vehicle) {
    const std::size_t sign = std::min(text.find_first_of("<>="), text.size());
    const std::size_t amount = std::min(text.find_first_not_of("<>= ", sign), text.size());
    std::string_view property = trimmed(text.substr(0, sign));
    if (property.starts_with("max")) property.remove_prefix(3);

    const bool is_size = is_one_of(property, {"height", "width", "length"});
    const double own = property == "height"                                      ? vehicle.height
                       : property == "width"                                     ? vehicle.width
                       : property == "length"                                    ? vehicle.length
                       : is_one_of(property, {"weight", "gcweight"})             ? vehicle.weight
                       : is_one_of(property, {"weightrating", "gcweightrating"}) ? vehicle.rating()
                       : property == "axleload"                                  ? vehicle.axle_load
                       : property == "axles"                                     ? vehicle.axles
                                                                                 : -1;
    const auto parse = is_size ? parse_metres : property == "axles" ? parse_axles : parse_tonnes;
    const std::optional<double> bound = parse(text.substr(amount));
    if (own < 0 || !bound) return Holds::kAtTimes;
    // A profile without this measure ignores its limits.
    if (own == 0) return Holds::kNever;
    const char* const relation = own > *bound + kRoundingAllowance   ? ">"
                                 : own < *bound - kRoundingAllowance ? "<"
                                                                     : "=";
    return contains(text.substr(sign, amount - sign), relation) ? Holds::kAlways : Holds::kNever;
}

/// Within brackets, ';' stands between alternatives.
Holds condition_holds(std::string_view condition, const Profile& profile, Purpose purpose) {
    std::string text = lower_case(condition);
    std::ranges::replace_if(
        text, [](char letter) { return letter == '(' || letter == ')'; }, ' ');
    for (const auto& [sign, plain] :
         {std::pair<std::string_view, const char*>{" and ", "&"}, {" or ", ";"}, {"≥", ">="}, {"≤", "<="}}) {
        for (std::size_t at = 0; (at = text.find(sign, at)) != std::string::npos;) text.replace(at, sign.size(), plain);
    }

    Holds any = Holds::kNever;
    for (std::string_view alternatives = trimmed(text); !alternatives.empty();) {
        std::string_view parts = take_item(alternatives);
        Holds all = parts.empty() ? Holds::kNever : Holds::kAlways;
        while (!parts.empty()) {
            const std::string_view part = take_item(parts, '&');
            const Holds for_load = profile.hazmat ? Holds::kAlways : Holds::kNever;
            const Holds for_vehicle = part == "hazmat" ? for_load : comparison_holds(part, profile.dimensions);
            all = std::min(all, purpose_holds(part, profile, purpose).value_or(for_vehicle));
        }
        any = std::max(any, all);
    }
    return any;
}

/// Removes the text up to the first ';' that is outside brackets and begins another "value @ condition".
std::string_view take_condition(std::string_view& clauses) {
    const auto begins_clause = [&](std::size_t at) {
        if (clauses[at] != ';') return false;
        std::string_view rest = clauses.substr(at + 1);
        return contains(take_item(rest), "@");
    };
    std::size_t end = 0;
    for (int depth = 0; end < clauses.size() && (depth > 0 || !begins_clause(end)); ++end)
        depth += clauses[end] == '(' ? 1 : clauses[end] == ')' ? -1 : 0;
    const std::string_view condition = clauses.substr(0, end);
    clauses.remove_prefix(std::min(end + 1, clauses.size()));
    return condition;
}

void apply_conditions_for(Purpose purpose, Tags& tags, const Profile& profile) {
    for (std::size_t i = 0, count = tags.all().size(); i < count; ++i) {
        auto [key, clauses] = tags.all()[i];
        if (!key.ends_with(kConditionalSuffix)) continue;
        key.remove_suffix(kConditionalSuffix.size());
        // Of several "value @ condition", the last that holds wins.
        bool is_settled = contains(clauses, "@");
        while (contains(clauses, "@")) {
            const std::string_view value = take_item(clauses, '@');
            const Holds holds = condition_holds(take_condition(clauses), profile, purpose);
            if (holds == Holds::kAlways && !value.empty()) tags.set(key, value);
            is_settled = holds == Holds::kAlways || (is_settled && holds == Holds::kNever);
        }
        if (is_settled) tags.set(tags.all()[i].first, {});
    }
}

bool may_be_exception(std::string_view key) {
    const auto ends_key = [&](std::string_view suffix) { return key.ends_with(suffix); };
    return key == "delivery" || ends_key(kConditionalSuffix) || std::ranges::any_of(kExceptionSuffixes, ends_key);
}

}  // namespace

void apply_conditions(Tags& tags, const Profile& profile) { apply_conditions_for(Purpose::kAny, tags, profile); }

std::optional<Tags> tags_for_destination_traffic(const Tags& tags, const Profile& profile) {
    if (!tags.has_key_that(may_be_exception)) return std::nullopt;
    Tags excepted = tags;
    apply_conditions_for(Purpose::kDestination, excepted, profile);
    for (const auto& [key, value] : tags.all()) {
        if (!key.starts_with("max") && !is_one_of(value, {"yes", "designated", "permissive"})) continue;
        for (const std::string_view suffix : kExceptionSuffixes) {
            if (key.ends_with(suffix) && travels_as(suffix.substr(1), profile))
                excepted.set(key.substr(0, key.size() - suffix.size()), value);
        }
        if (key == "delivery" && travels_as(key, profile) && !profile.modes.empty())
            excepted.set(profile.modes.front(), value);
    }
    if (std::ranges::equal(excepted.all(), tags.all())) return std::nullopt;
    return excepted;
}

void add_condition_keys_to(Keys& keys, const Profile& profile) {
    for (std::size_t i = 0, count = keys.size(); i < count; ++i) {
        keys.push_back(keys[i] + std::string(kConditionalSuffix));
        for (const std::string_view suffix : kExceptionSuffixes) {
            if (travels_as(suffix.substr(1), profile)) keys.push_back(keys[i] + std::string(suffix));
        }
    }
    if (travels_as("delivery", profile)) keys.emplace_back("delivery");
}

}  // namespace roadcut::osm
