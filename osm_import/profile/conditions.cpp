#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include "osm_import/io/text.h"
#include "osm_import/profile/tag_values.h"

namespace roadcut::osm {

namespace {

/// When a condition holds. In this order, AND is the minimum and OR the maximum.
enum class Holds : std::uint8_t { kNever, kAtTimes, kAlways };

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
                                                                                 : -1;
    const std::optional<double> bound = (is_size ? parse_metres : parse_tonnes)(text.substr(amount));
    if (own < 0 || !bound) return Holds::kAtTimes;
    // A profile without this measure ignores its limits.
    if (own == 0) return Holds::kNever;
    const char* const relation = own > *bound + kRoundingAllowance   ? ">"
                                 : own < *bound - kRoundingAllowance ? "<"
                                                                     : "=";
    return contains(text.substr(sign, amount - sign), relation) ? Holds::kAlways : Holds::kNever;
}

/// Within brackets, ';' stands between alternatives.
Holds condition_holds(std::string_view condition, const Profile& profile) {
    std::string text = lower_case(condition);
    std::ranges::replace_if(
        text, [](char letter) { return letter == '(' || letter == ')'; }, ' ');
    for (const auto& [sign, plain] :
         {std::pair<std::string_view, const char*>{" and ", "&"}, {"≥", ">="}, {"≤", "<="}}) {
        for (std::size_t at = 0; (at = text.find(sign, at)) != std::string::npos;) text.replace(at, sign.size(), plain);
    }

    Holds any = Holds::kNever;
    for (std::string_view alternatives = trimmed(text); !alternatives.empty();) {
        std::string_view parts = take_item(alternatives);
        Holds all = parts.empty() ? Holds::kNever : Holds::kAlways;
        while (!parts.empty()) {
            const std::string_view part = take_item(parts, '&');
            const Holds for_load = profile.hazmat ? Holds::kAlways : Holds::kNever;
            all = std::min(all, part == "hazmat" ? for_load : comparison_holds(part, profile.dimensions));
        }
        any = std::max(any, all);
    }
    return any;
}

/// Removes the text up to the first ';' outside brackets.
std::string_view take_condition(std::string_view& clauses) {
    std::size_t end = 0;
    for (int depth = 0; end < clauses.size() && (clauses[end] != ';' || depth > 0); ++end)
        depth += clauses[end] == '(' ? 1 : clauses[end] == ')' ? -1 : 0;
    const std::string_view condition = clauses.substr(0, end);
    clauses.remove_prefix(std::min(end + 1, clauses.size()));
    return condition;
}

}  // namespace

void apply_conditions(Tags& tags, const Profile& profile) {
    for (std::size_t i = 0, count = tags.all().size(); i < count; ++i) {
        auto [key, clauses] = tags.all()[i];
        if (!key.ends_with(kConditionalSuffix)) continue;
        key.remove_suffix(kConditionalSuffix.size());
        // Of several "value @ condition", the last that holds wins.
        bool is_settled = contains(clauses, "@");
        while (contains(clauses, "@")) {
            const std::string_view value = take_item(clauses, '@');
            const Holds holds = condition_holds(take_condition(clauses), profile);
            if (holds == Holds::kAlways && !value.empty()) tags.set(key, value);
            is_settled = holds == Holds::kAlways || (is_settled && holds == Holds::kNever);
        }
        if (is_settled) tags.set(tags.all()[i].first, {});
    }
}

}  // namespace roadcut::osm
