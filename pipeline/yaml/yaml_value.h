#pragma once

#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace roadcut {

struct YamlNode;

/// A value in a YAML file. Every scalar is text until it is asked for as something else, so `NO` and `2024` are
/// names like any other. Whatever is not as asked throws a UsageError: "file:line:column: key: problem".
class YamlValue {
  public:
    /// Reads one document, with aliases and `<<` resolved. Refuses repeated keys.
    static YamlValue load(const std::filesystem::path& file);
    /// The same for text in memory; `file` names it in messages.
    static YamlValue parse(std::string_view text, const std::filesystem::path& file);

    [[nodiscard]] bool is_map() const;
    [[nodiscard]] bool is_list() const;
    /// Nothing, `~` or `null`. Every accessor refuses it.
    [[nodiscard]] bool is_empty() const;

    /// Refuses the empty text too.
    [[nodiscard]] const std::string& text() const;
    /// true, yes or on, and their opposites, in any case.
    [[nodiscard]] bool boolean() const;
    /// The limits are inclusive.
    [[nodiscard]] std::uint64_t whole_number(std::uint64_t least = 0,
                                             std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) const;
    [[nodiscard]] double number(double least, double most = std::numeric_limits<double>::max()) const;
    /// The position of the text among the names.
    [[nodiscard]] std::size_t choice(std::span<const std::string_view> names) const;
    /// A relative path starts at the folder of the YAML file.
    [[nodiscard]] std::filesystem::path path() const;
    /// The folder of the YAML file; empty for the working folder.
    [[nodiscard]] std::filesystem::path folder() const { return file_->parent_path(); }

    /// The items of a list. Any other value counts as a list of one.
    [[nodiscard]] std::vector<YamlValue> items() const;

    /// The values of a map in the order of the file, each of which knows its key().
    [[nodiscard]] std::vector<YamlValue> entries() const;
    [[nodiscard]] std::optional<YamlValue> find(std::string_view key) const;
    /// Refuses a map without this key.
    [[nodiscard]] YamlValue at(std::string_view key) const;
    /// Refuses a map with any other key, and names the nearest known one.
    void allow_keys(std::span<const std::string_view> known) const;
    void allow_keys(std::initializer_list<std::string_view> known) const {
        allow_keys(std::span(known.begin(), known.size()));
    }

    /// Refuses a value that is too large to be used so many times, as if each were an alias.
    void allow_copies(std::size_t count) const;

    /// The key that this value, or the list that it is in, stands under. Empty for the document.
    [[nodiscard]] const std::string& key() const;

    [[noreturn]] void fail(std::string_view problem) const;
    /// Points at the key, and leaves naming it to `problem`.
    [[noreturn]] void fail_at_key(std::string_view problem) const;

  private:
    using Node = std::shared_ptr<const YamlNode>;

    YamlValue(std::shared_ptr<const std::filesystem::path> file, Node key, Node node);
    [[noreturn]] void fail_expecting(std::string_view expected) const;
    [[nodiscard]] const std::string& scalar(std::string_view expected) const;

    std::shared_ptr<const std::filesystem::path> file_;
    Node key_;
    Node node_;
};

}  // namespace roadcut
