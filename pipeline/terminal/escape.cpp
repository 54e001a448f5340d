#include "pipeline/terminal/escape.h"

#include <fmt/core.h>

#include <cstdint>
#include <optional>

#include "osm_import/io/text_stream.h"

namespace roadcut {
namespace {

/// Room for the longest path and what there is to say about it.
constexpr std::size_t kLongestLineBytes = 8000;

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
