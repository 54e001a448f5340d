#include "osm_import/profile/measures.h"

#include <charconv>
#include <string>

#include "osm_import/support/text.h"

namespace roadcut::osm {
namespace {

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

double tonnes_per(std::string_view unit) {
    if (is_one_of(unit, {"", "t", "to", "ton", "tons", "tonne", "tonnes"})) return 1;
    if (unit == "kg") return 0.001;
    if (is_one_of(unit, {"lb", "lbs"})) return kTonnesPerPound;
    if (unit == "st") return 2000 * kTonnesPerPound;
    if (unit == "lt") return 2240 * kTonnesPerPound;
    return 0;
}

std::optional<double> if_positive(double measure) { return measure > 0 ? std::optional(measure) : std::nullopt; }

}  // namespace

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
    // No limit is given to a thousandth of a kilogram or pound, so there the mark sets off the thousands.
    const std::size_t mark = weight.digits.find_first_of(".,");
    if (is_one_of(weight.unit, {"kg", "lb", "lbs"}) && mark != std::string::npos && mark + 4 == weight.digits.size())
        weight.digits.erase(mark, 1);
    return if_positive(parse_decimal(weight.digits).value_or(0) * tonnes_per(weight.unit));
}

}  // namespace roadcut::osm
