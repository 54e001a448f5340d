#include "pipeline/yaml/yaml_quotes.h"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/yaml/yaml_tree.h"

namespace roadcut {
namespace {

/// Passes over an anchor, a tag and the comments after them.
std::size_t start_of_yaml_value(std::string_view text, std::size_t at) {
    while (at < text.size() && std::string_view("&!#").find(text[at]) != std::string_view::npos) {
        at = text.find_first_not_of(" \t\n", text.find_first_of(text[at] == '#' ? "\n" : " \t\n", at));
    }
    return at;
}

bool is_quote_closed(std::string_view text, std::size_t opening, int outer_indent) {
    const char quote = text[opening];
    for (std::size_t at = opening + 1; at < text.size(); ++at) {
        const char next = at + 1 < text.size() ? text[at + 1] : '\n';
        const bool escapes_next = quote == '"' ? text[at] == '\\' && next != '\n' : text[at] == quote && next == quote;
        if (escapes_next) {
            ++at;
        } else if (text[at] == quote) {
            return true;
        } else if (text[at] == '\n') {
            const std::size_t content = text.find_first_not_of(" \t", at + 1);
            if (content == std::string_view::npos) return false;
            if (text[content] != '\n' && static_cast<int>(content - at - 1) <= outer_indent) return false;
        }
    }
    return false;
}

}  // namespace

void check_yaml_quote(std::string_view text, std::size_t start, int outer_indent, const std::filesystem::path& file) {
    const std::size_t opening = start_of_yaml_value(text, start);
    if (opening >= text.size() || (text[opening] != '"' && text[opening] != '\'')) return;
    if (is_quote_closed(text, opening, outer_indent)) return;
    const std::string_view before = text.substr(0, opening);
    const YamlPlace place{static_cast<int>(std::count(before.begin(), before.end(), '\n')) + 1,
                          static_cast<int>(opening - (before.rfind('\n') + 1)) + 1};
    throw_yaml_error(
        file, place,
        fmt::format("the quote that opens here is not closed; end the value with {}, or indent its further lines",
                    text[opening]));
}

}  // namespace roadcut
