#include "pipeline/yaml/yaml_value.h"

#include <fmt/core.h>

#include <algorithm>

#include "osm_import/io/text.h"
#include "osm_import/io/text_stream.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/names.h"
#include "pipeline/support/numbers.h"
#include "pipeline/yaml/yaml_tree.h"

namespace roadcut {
namespace {

/// Runs a conversion that throws std::invalid_argument, and adds the place of the value to its message.
template <typename Conversion>
auto converted_at(const YamlValue& value, Conversion conversion) {
    try {
        return conversion();
    } catch (const std::invalid_argument& error) {
        value.fail(error.what());
    }
}

}  // namespace

YamlValue::YamlValue(std::shared_ptr<const std::filesystem::path> file, Node key, Node node)
    : file_(std::move(file)), key_(std::move(key)), node_(std::move(node)) {}

YamlValue YamlValue::load(const std::filesystem::path& file) {
    try {
        return parse(read_text_file(file, kLargestYamlBytes), file);
    } catch (const RunError& error) {
        throw UsageError(error.what());
    } catch (const ReadError& error) {
        if (error.code == std::errc::permission_denied) throw UsageError(error.what());
        throw;
    }
}

YamlValue YamlValue::parse(std::string_view text, const std::filesystem::path& file) {
    return {std::make_shared<const std::filesystem::path>(file), std::make_shared<const YamlNode>(),
            parse_yaml_tree(decode_text(text, file.string(), kLargestYamlBytes), file)};
}

bool YamlValue::is_map() const { return node_->kind == YamlNode::Kind::kMap; }
bool YamlValue::is_list() const { return node_->kind == YamlNode::Kind::kList; }
bool YamlValue::is_empty() const { return node_->kind == YamlNode::Kind::kEmpty; }

const std::string& YamlValue::scalar(std::string_view expected) const {
    if (node_->kind != YamlNode::Kind::kScalar || node_->text.empty()) fail_expecting(expected);
    return node_->text;
}

const std::string& YamlValue::text() const { return scalar("a value"); }

bool YamlValue::boolean() const {
    const std::string word = lower_case(scalar("true or false"));
    if (is_one_of(word, {"true", "yes", "on"})) return true;
    if (is_one_of(word, {"false", "no", "off"})) return false;
    fail_expecting("true or false");
}

std::uint64_t YamlValue::whole_number(std::uint64_t least, std::uint64_t most) const {
    return converted_at(*this, [&] { return whole_number_between(scalar("a whole number"), least, most); });
}

double YamlValue::number(double least, double most) const {
    return converted_at(*this, [&] { return number_between(scalar("a number"), least, most); });
}

std::size_t YamlValue::choice(std::span<const std::string_view> names) const {
    return converted_at(*this, [&] { return choose_name(scalar(list_of_names(names)), names); });
}

std::filesystem::path YamlValue::path() const {
    const std::string& written = scalar("a path");
    if (written.starts_with("~/")) fail("only a shell knows what ~ stands for; write the path out");
    return folder() / written;
}

std::vector<YamlValue> YamlValue::items() const {
    if (is_empty()) fail_expecting("a list");
    if (!is_list()) return {*this};
    std::vector<YamlValue> values;
    values.reserve(node_->items.size());
    for (const Node& item : node_->items) values.push_back({file_, key_, item});
    return values;
}

std::vector<YamlValue> YamlValue::entries() const {
    if (!is_map()) fail_expecting("lines of the form 'key: value'");
    std::vector<YamlValue> values;
    values.reserve(node_->entries.size());
    for (const auto& entry : node_->entries) values.push_back({file_, entry.key, entry.value});
    return values;
}

std::optional<YamlValue> YamlValue::find(std::string_view key) const {
    for (const YamlValue& entry : entries()) {
        if (entry.key() == key) return entry;
    }
    return std::nullopt;
}

YamlValue YamlValue::at(std::string_view key) const {
    if (auto found = find(key)) return *found;
    fail(fmt::format("the key '{}' is missing", key));
}

void YamlValue::allow_keys(std::span<const std::string_view> known) const {
    for (const YamlValue& entry : entries()) {
        if (std::find(known.begin(), known.end(), entry.key()) != known.end()) continue;
        entry.fail_at_key(fmt::format("unknown key '{}'; {}", entry.key(), suggest_name(entry.key(), known)));
    }
}

void YamlValue::allow_copies(std::size_t count) const {
    if (count * node_->expanded_bytes <= kLargestExpandedYamlBytes) return;
    fail(fmt::format("repeated {} times, this passes the limit of {} MiB; make it shorter", format_count(count),
                     kLargestExpandedYamlBytes >> 20U));
}

const std::string& YamlValue::key() const { return key_->text; }

void YamlValue::fail(std::string_view problem) const {
    // An empty value has no place of its own, and a map's is that of its first key.
    const YamlNode& place = is_empty() || (is_map() && !key().empty()) ? *key_ : *node_;
    throw_yaml_error(*file_, place.place, key().empty() ? std::string(problem) : fmt::format("{}: {}", key(), problem));
}

void YamlValue::fail_at_key(std::string_view problem) const { throw_yaml_error(*file_, key_->place, problem); }

void YamlValue::fail_expecting(std::string_view expected) const {
    constexpr std::size_t kLongestQuote = 60;
    std::string found = "an empty value";
    if (is_map()) found = "a map";
    if (is_list()) found = "a list";
    if (!is_empty() && !node_->text.empty()) found = fmt::format("'{:.{}}'", node_->text, kLongestQuote);
    fail(fmt::format("expected {}, found {}", expected, found));
}

}  // namespace roadcut
