#include <fmt/core.h>

#include <algorithm>
#include <optional>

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

void check_yaml_spacing(std::string_view text, const std::filesystem::path& file) {
    // In a file that is all in brackets, as JSON is, indentation means nothing.
    std::optional<bool> is_json;
    for (int number = 1; !text.empty(); ++number) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        const auto refuse = [&](std::size_t index, std::string_view problem) {
            throw_yaml_error(file, {number, static_cast<int>(index) + 1}, problem);
        };

        const auto is_binary = [](unsigned char c) { return c < ' ' && c != '\t'; };
        if (const auto* found = std::find_if(line.begin(), line.end(), is_binary); found != line.end()) {
            refuse(static_cast<std::size_t>(found - line.begin()), "expected YAML text, found binary data");
        }
        const std::size_t content = line.find_first_not_of(" \t");
        if (content == std::string_view::npos || line[content] == '#') continue;
        if (!is_json) {
            const std::size_t first = line.find_first_not_of(" \t", line.starts_with("---") ? 3 : 0);
            if (first == std::string_view::npos || line[first] == '#' || line.starts_with('%')) continue;
            is_json = line[first] == '{';
        }
        if (line.find('\t') < content && !*is_json) refuse(line.find('\t'), "indented with a tab; YAML needs spaces");
        if (line.substr(content).starts_with("\u00a0")) {
            refuse(content, "indented with a no-break space, as pasted from a web page; YAML needs plain spaces");
        }
        // Only the colon of a plain key counts: in a quoted text or a comment, any space is fine.
        if (const std::size_t end = line.find_first_of(":#'\"");
            end < line.size() && line.substr(end).starts_with(":\u00a0")) {
            refuse(end + 1, "a no-break space after the colon, as pasted from a web page; YAML needs a plain space");
        }
        if (line.starts_with("```")) refuse(0, "a Markdown fence was pasted with the text; remove these lines");
    }
}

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
