#include "pipeline/terminal/escape.h"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cstdint>
#include <optional>

namespace roadcut {
namespace {

/// Room for the longest path and what there is to say about it.
constexpr std::size_t kLongestLineBytes = 8000;

struct Utf8Character {
    std::uint32_t code;
    std::size_t bytes;
};

/// Empty if the text begins with anything but the shortest encoding of a character.
std::optional<Utf8Character> first_character(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
    if (bytes == 0) return Utf8Character{lead, 1};
    if (bytes == 1 || bytes > 4 || bytes > text.size()) return std::nullopt;
    std::uint32_t code = lead & (0x7fU >> bytes);
    for (const char byte : text.substr(1, bytes - 1)) {
        const auto bits = static_cast<unsigned char>(byte);
        if (std::countl_one(bits) != 1) return std::nullopt;
        code = code << 6U | (bits & 0x3fU);
    }
    constexpr std::array<std::uint32_t, 5> kLeastCodeOfLength{0, 0, 0x80, 0x800, 0x10000};
    const bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    if (code < kLeastCodeOfLength.at(bytes) || code > 0x10ffff || is_surrogate) return std::nullopt;
    return Utf8Character{code, bytes};
}

/// The C1 controls, the separators of lines and paragraphs, and the overrides and isolates of the writing direction.
bool is_unicode_control(std::uint32_t code) {
    return (code >= 0x80 && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

std::string spelt_out_byte(char byte) {
    if (byte == '\n') return "\\n";
    if (byte == '\r') return "\\r";
    if (byte == '\t') return "\\t";
    return fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
}

}  // namespace

std::string as_one_line(std::string_view text) {
    if (text.size() > kLongestLineBytes) {
        constexpr std::size_t kKept = kLongestLineBytes / 8;
        return as_one_line(text.substr(0, kKept)) + " ... " + as_one_line(text.substr(text.size() - kKept));
    }
    std::string line;
    while (!text.empty()) {
        const std::optional<Utf8Character> character = first_character(text);
        if (!character || character->code < ' ' || character->code == 0x7f) {
            line += spelt_out_byte(text.front());
        } else if (is_unicode_control(character->code)) {
            line += fmt::format("\\u{:04x}", character->code);
        } else {
            line += text.substr(0, character->bytes);
        }
        text.remove_prefix(character ? character->bytes : 1);
    }
    return line;
}

std::string without_credentials(std::string_view text) {
    constexpr std::string_view kAfterScheme = "://";
    std::string shown;
    for (std::size_t found = 0; (found = text.find(kAfterScheme)) != std::string_view::npos;) {
        shown += text.substr(0, found + kAfterScheme.size());
        text.remove_prefix(found + kAfterScheme.size());
        const std::size_t at_sign = text.substr(0, text.find_first_of("/ ")).rfind('@');
        if (at_sign != std::string_view::npos) text.remove_prefix(at_sign + 1);
    }
    return shown += text;
}

}  // namespace roadcut
