#include "osm_import/profile/tag_values.h"

#include <charconv>
#include <span>
#include <string>

#include "osm_import/io/text.h"

namespace roadcut::osm {
namespace {

// No signed limit lies outside these, in km/h.
constexpr double kLowestLimit = 1;
constexpr double kHighestLimit = 300;
/// A higher number in a code is that of a traffic sign, as in DE:274.
constexpr double kHighestZoneLimit = 150;

constexpr double kMinute = 60;
constexpr double kHour = 60 * kMinute;
constexpr double kDay = 24 * kHour;
constexpr double kLongestCrossing = 60 * kDay;

/// Removes an unsigned decimal number from the start of the text.
std::optional<double> take_number(std::string_view& text) {
    if (text.empty() || text.front() < '0' || text.front() > '9') return std::nullopt;
    double number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, std::chars_format::fixed);
    if (error != std::errc()) return std::nullopt;
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    return number;
}

std::optional<double> parse_speed(std::string_view text) {
    const std::optional<double> number = take_number(text);
    if (!number) return std::nullopt;
    const std::string unit = lower_case(trimmed(text));
    double speed = 0;
    if (is_one_of(unit, {"", "km/h", "kmh", "kph"})) speed = *number;
    if (unit == "mph") speed = *number * 1.609344;
    if (is_one_of(unit, {"knots", "knot", "kn"})) speed = *number * 1.852;
    if (speed < kLowestLimit || speed > kHighestLimit) return std::nullopt;
    return speed;
}

/// Whether the text begins like "DE:" or "BE-VLG:".
bool has_country(std::string_view text) {
    const std::size_t colon = text.find(':');
    return colon == 2 || (colon > 3 && colon <= 6 && text[2] == '-');
}

/// With its country in capitals, and GB for UK.
std::string standard_code(std::string_view text) {
    std::string code(text);
    if (!has_country(code)) return code;
    for (char& letter : std::span(code).first(code.find(':'))) {
        if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
    }
    return code.starts_with("UK:") ? "GB" + code.substr(2) : code;
}

/// Tries "DE:zone:30" as a whole, then "zone:30", then "30".
std::optional<double> parse_limit(std::string_view text, const Profile& profile) {
    if (const std::optional<double> speed = parse_speed(text)) return speed;
    const ByName<double>& zones = profile.maxspeed_zones;
    const std::string code = standard_code(text);
    if (!zones.contains(text)) text = code;
    if (profile.national_limits && !zones.contains(text)) {
        if (const std::optional<double> limit = national_limit(text)) return limit;
    }
    const bool in_miles = code.starts_with("GB:") || code.starts_with("US:");
    for (; !text.empty(); take_item(text, ':')) {
        if (const auto zone = zones.find(text); zone != zones.end()) return zone->second;
        const std::string number(text.starts_with("zone") ? text.substr(4) : text);
        if (const auto speed = in_miles ? parse_speed(number + "mph") : std::nullopt) return speed;
        if (const auto speed = parse_speed(number)) return speed;
    }
    return std::nullopt;
}

std::optional<double> parse_clock_duration(std::string_view text) {
    double unit = contains(text, ":") ? kHour : kMinute;
    double seconds = 0;
    while (!text.empty()) {
        std::string_view part = take_item(text, ':');
        const std::optional<double> number = take_number(part);
        if (!number || !part.empty() || unit < 1) return std::nullopt;
        seconds += *number * unit;
        unit /= 60;
    }
    return seconds;
}

/// What follows the "P".
std::optional<double> parse_iso_duration(std::string_view text) {
    bool in_time = false;
    double seconds = 0;
    for (; !text.empty(); text.remove_prefix(1)) {
        if (text.front() == 'T' && !in_time) {
            in_time = true;
            continue;
        }
        const std::optional<double> number = take_number(text);
        if (!number || text.empty() || !contains(in_time ? "HMS" : "D", text.substr(0, 1))) return std::nullopt;
        seconds += *number * (text[0] == 'D' ? kDay : text[0] == 'H' ? kHour : text[0] == 'M' ? kMinute : 1);
    }
    return seconds;
}

constexpr std::string_view kNumberLetters = "0123456789.,";
constexpr double kMetresPerInch = 0.0254;
constexpr double kMetresPerFoot = 12 * kMetresPerInch;
constexpr double kTonnesPerPound = 0.00045359237;

/// A number as it is written, and its unit in lower case.
struct Quantity {
    std::string digits;
    std::string unit;
};

/// Removes a quantity from the start of the text.
Quantity take_quantity(std::string_view& text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of(kNumberLetters));
    text.remove_prefix(digits.size());
    const std::string_view unit = text.substr(0, text.find_first_of("0123456789"));
    text.remove_prefix(unit.size());
    Quantity quantity{std::string(digits), lower_case(trimmed(unit))};
    if (quantity.unit.ends_with('.')) quantity.unit.pop_back();
    return quantity;
}

/// With a decimal point or comma.
std::optional<double> parse_decimal(std::string digits) {
    std::ranges::replace(digits, ',', '.');
    double number = 0;
    const char* const last = digits.data() + digits.size();
    const auto [end, error] = std::from_chars(digits.data(), last, number, std::chars_format::fixed);
    return error == std::errc() && end == last ? std::optional(number) : std::nullopt;
}

/// 0 for an unknown unit. Keyboards and editors turn the marks for feet and inches into several look-alikes.
double metres_per(std::string_view unit) {
    if (is_one_of(unit, {"", "m", "meter", "meters", "metre", "metres"})) return 1;
    if (unit == "cm") return 0.01;
    if (unit == "mm") return 0.001;
    if (is_one_of(unit, {"'", "'-", "’", "′", "ft", "foot", "feet"})) return kMetresPerFoot;
    if (is_one_of(unit, {"\"", "''", "”", "″", "in", "inch", "inches"})) return kMetresPerInch;
    return 0;
}

/// 0 for an unknown unit. Signs often add words that only say that the whole vehicle is meant.
double tonnes_per(std::string words) {
    std::ranges::replace_if(
        words,
        [](char letter) {
            return contains("-_.()", {&letter, 1});
        },
        ' ');
    std::string unit;
    for (std::string_view rest = words; !rest.empty();) {
        const std::string_view word = take_item(rest, ' ');
        if (!is_one_of(word, {"gross", "total", "max", "vehicle", "weight", "gvw", "gvwr", "gvm", "mgw"})) unit += word;
    }
    if (unit.size() > 1 && unit.ends_with('s')) unit.pop_back();

    if (is_one_of(unit, {"", "t", "to", "ton", "tonne", "tonnen", "tonelada", "metricton", "metrictonne"})) return 1;
    if (is_one_of(unit, {"kg", "kilo", "kilogram", "kilogramme"})) return 0.001;
    if (is_one_of(unit, {"lb", "pound"})) return kTonnesPerPound;
    if (is_one_of(unit, {"st", "shortton", "uston"})) return 2000 * kTonnesPerPound;
    if (is_one_of(unit, {"lt", "longton", "imperialton"})) return 2240 * kTonnesPerPound;
    return 0;
}

std::optional<double> if_positive(double measure) { return measure > 0 ? std::optional(measure) : std::nullopt; }

}  // namespace

std::optional<double> parse_maxspeed(std::string_view value, const Profile& profile) {
    std::optional<double> lowest;
    while (!value.empty()) {
        const std::optional<double> limit = parse_limit(take_item(value), profile);
        if (limit && (!lowest || *limit < *lowest)) lowest = limit;
    }
    return lowest;
}

std::optional<double> parse_implied_maxspeed(std::string_view value, const Profile& profile) {
    if (value == "none" || (contains(value, ":") && !has_country(value) && !value.starts_with("zone:")))
        return std::nullopt;
    const std::optional<double> limit = parse_maxspeed(value, profile);
    return limit && *limit <= kHighestZoneLimit ? limit : std::nullopt;
}

std::optional<double> parse_duration(std::string_view value) {
    const auto seconds = value.starts_with('P') ? parse_iso_duration(value.substr(1)) : parse_clock_duration(value);
    if (!seconds || *seconds <= 0 || *seconds > kLongestCrossing) return std::nullopt;
    return seconds;
}

std::optional<double> parse_metres(std::string_view value) {
    const Quantity first = take_quantity(value);
    const double unit = metres_per(first.unit);
    const double metres = parse_decimal(first.digits).value_or(0) * unit;
    if (value.empty()) return if_positive(metres);

    const Quantity rest = take_quantity(value);
    const std::optional<double> inches = parse_decimal(rest.digits);
    const bool in_inches = rest.unit.empty() || metres_per(rest.unit) == kMetresPerInch;
    if (unit != kMetresPerFoot || !inches || !in_inches || !value.empty()) return std::nullopt;
    return if_positive(metres + *inches * kMetresPerInch);
}

std::optional<double> parse_tonnes(std::string_view value) {
    Quantity weight = take_quantity(value);
    if (!value.empty()) return std::nullopt;
    const double unit = tonnes_per(weight.unit);
    // No limit is given to a thousandth of a kilogram or pound, so there the mark sets off the thousands.
    const std::size_t mark = weight.digits.find_first_of(".,");
    if (unit <= 0.001 && mark != std::string::npos && mark + 4 == weight.digits.size()) weight.digits.erase(mark, 1);
    return if_positive(parse_decimal(weight.digits).value_or(0) * unit);
}

std::optional<double> parse_axles(std::string_view value) {
    const Quantity count = take_quantity(value);
    if (!value.empty() || !is_one_of(count.unit, {"", "axle", "axles"})) return std::nullopt;
    return if_positive(parse_decimal(count.digits).value_or(0));
}

}  // namespace roadcut::osm
