#include "pipeline/yaml/yaml_spacing.h"

#include <algorithm>
#include <optional>

#include "pipeline/yaml/yaml_tree.h"

namespace roadcut {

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

}  // namespace roadcut
