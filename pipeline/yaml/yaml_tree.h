#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace roadcut {

inline constexpr std::size_t kLargestYamlBytes = std::size_t{8} << 20U;
/// The limit of YamlNode::expanded_bytes. Whoever reads a value makes a copy of it for each alias. It is
/// enough for ten thousand regions, and what yaml-cpp reads in about a second.
inline constexpr std::size_t kLargestExpandedYamlBytes = std::size_t{4} << 20U;

/// Both count from 1.
struct YamlPlace {
    int line = 1;
    int column = 1;
};

/// The tree behind YamlValue. Aliases share their nodes.
struct YamlNode {
    enum class Kind { kEmpty, kScalar, kList, kMap };
    struct Entry {
        std::shared_ptr<const YamlNode> key;
        std::shared_ptr<const YamlNode> value;
    };

    Kind kind = Kind::kEmpty;
    YamlPlace place;
    std::string text;
    bool quoted = false;
    std::vector<std::shared_ptr<const YamlNode>> items;
    std::vector<Entry> entries;
    /// What this node and those below it would take, were all aliases written out.
    std::size_t expanded_bytes = 0;
};

/// Parses UTF-8 text with \n for line ends. Throws a UsageError.
std::shared_ptr<const YamlNode> parse_yaml_tree(const std::string& text, const std::filesystem::path& file);

[[noreturn]] void throw_yaml_error(const std::filesystem::path& file, YamlPlace place, std::string_view problem);

/// Refuses binary data, indentation by tabs, and what pasting leaves behind. yaml-cpp misreads those or blames
/// something else.
void check_yaml_spacing(std::string_view text, const std::filesystem::path& file);

/// yaml-cpp lets a quote that is not closed swallow the lines below it, up to the next quote or the end of the file.
/// This refuses such a value, at the place where the quote opens. The value, or its anchor or tag, begins at `start`,
/// and its further lines must be indented by more than `outer_indent`, as YAML demands; -1 allows any.
void check_yaml_quote(std::string_view text, std::size_t start, int outer_indent, const std::filesystem::path& file);

}  // namespace roadcut
