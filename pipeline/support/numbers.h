#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace roadcut {

/// Decimal digits and nothing else, after an optional plus sign. "010" is ten.
std::optional<std::uint64_t> parse_whole_number(std::string_view text);

/// A finite decimal number with a point, whatever the locale.
std::optional<double> parse_number(std::string_view text);

/// These two throw std::invalid_argument, whose message says what was expected. The limits are inclusive.
std::uint64_t whole_number_between(std::string_view text, std::uint64_t least, std::uint64_t most);
double number_between(std::string_view text, double least, double most);

/// "1,234,567"
std::string format_count(std::uint64_t count);

/// "0.42 s", "12 s", "3 min 05 s" or "2 h 10 min"
std::string format_duration(double seconds);

/// "5 h 10 min" or "1,200 days"
std::string format_age(std::int64_t seconds);

/// To whole milliseconds, for JSON.
double rounded_seconds(double seconds);

}  // namespace roadcut
