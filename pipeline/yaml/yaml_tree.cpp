// yaml-cpp's own tree keeps repeated keys, does not merge, and lets aliases form cycles. So it only supplies the
// events, and the tree is built here.
#include "pipeline/yaml/yaml_tree.h"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>

#include "osm_import/io/text_stream.h"
#include "pipeline/support/errors.h"

namespace roadcut {
namespace {

constexpr std::size_t kDeepestNesting = 32;
/// Beside its text, a value counts as much as its indentation and line end would.
constexpr std::size_t kBytesOfAValue = 8;
/// yaml-cpp holds all that is in brackets, at some 250 bytes for each of these marks, before it tells of any of it.
constexpr std::ptrdiff_t kMostBracketsAndCommas = 300'000;

YamlPlace place_of(const YAML::Mark& mark) { return {std::max(mark.line, 0) + 1, std::max(mark.column, 0) + 1}; }

class TreeBuilder : public YAML::EventHandler {
  public:
    using Node = std::shared_ptr<const YamlNode>;
    using Kind = YamlNode::Kind;

    TreeBuilder(std::string_view text, const std::filesystem::path& file) : text_(text), file_(file) {}

    [[nodiscard]] Node document() const { return document_; }

    /// Where the innermost bracket is that has not been closed.
    [[nodiscard]] std::optional<YamlPlace> open_bracket() const {
        if (open_.empty() || !open_.back().in_brackets) return std::nullopt;
        return open_.back().node.place;
    }

    void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        YamlNode node = node_at(mark, Kind::kEmpty);
        // As a key, such a word is a name.
        const std::string_view word = text_.substr(std::min(static_cast<std::size_t>(mark.pos), text_.size()), 4);
        if (word == "null" || word == "Null" || word == "NULL") node.text = word;
        finish(std::move(node), anchor);
    }

    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        YamlNode node = node_at(mark, Kind::kScalar);
        check_tag(node, tag);
        check_yaml_quote(text_, static_cast<std::size_t>(mark.pos), outer_indent(), file_);
        if (!is_utf8(value)) fail(node, "this text is not UTF-8; save the file as UTF-8");
        if (value.find('\0') != std::string::npos) fail(node, "this text holds a zero byte");
        node.text = value;
        node.quoted = tag == "!";
        node.expanded_bytes += value.size();
        finish(std::move(node), anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end())
            throw_yaml_error(file_, place_of(mark), "this alias is inside its own anchor: a cycle");
        bytes_of_aliases_ += found->second->expanded_bytes;
        attach(found->second);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value style) override {
        open({node_at(mark, Kind::kList), anchor, style == YAML::EmitterStyle::Flow}, tag);
    }
    void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value style) override {
        open({node_at(mark, Kind::kMap), anchor, style == YAML::EmitterStyle::Flow}, tag);
    }
    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override { close(); }

  private:
    /// A list or a map whose end has not come yet.
    struct OpenNode {
        YamlNode node;
        YAML::anchor_t anchor;
        bool in_brackets;
    };

    static YamlNode node_at(const YAML::Mark& mark, Kind kind) {
        YamlNode node;
        node.kind = kind;
        node.place = place_of(mark);
        node.expanded_bytes = kBytesOfAValue;
        return node;
    }

    [[noreturn]] void fail(const YamlNode& node, std::string_view problem) const {
        throw_yaml_error(file_, node.place, problem);
    }

    void check_tag(const YamlNode& node, const std::string& tag) const {
        if (tag.empty() || tag == "?" || tag == "!" || tag.starts_with("tag:yaml.org,2002:")) return;
        fail(node, fmt::format("the tag '{}' is not supported; put a value that begins with ! in quotes", tag));
    }

    /// The indentation of the innermost map or list that is not in brackets, or -1.
    [[nodiscard]] int outer_indent() const {
        for (auto open = open_.rbegin(); open != open_.rend(); ++open) {
            if (open->in_brackets) continue;
            // The place of a node with an anchor is that of the anchor, on the line above.
            if (open->anchor == YAML::NullAnchor) return open->node.place.column - 1;
            if (open->node.kind == Kind::kMap && !open->node.items.empty()) {
                return std::min(open->node.place.column, open->node.items.front()->place.column) - 1;
            }
        }
        return -1;
    }

    void open(OpenNode opened, const std::string& tag) {
        check_tag(opened.node, tag);
        if (open_.size() == kDeepestNesting) {
            fail(opened.node, fmt::format("nested more than {} levels deep", kDeepestNesting));
        }
        open_.push_back(std::move(opened));
    }

    void close() {
        auto [node, anchor, in_brackets] = std::move(open_.back());
        open_.pop_back();
        if (node.kind == Kind::kMap) pair_up(node);
        finish(std::move(node), anchor);
    }

    void finish(YamlNode node, YAML::anchor_t anchor) {
        const Node shared = std::make_shared<const YamlNode>(std::move(node));
        if (anchor != YAML::NullAnchor) anchors_[anchor] = shared;
        attach(shared);
    }

    void attach(const Node& node) {
        if (open_.empty()) {
            document_ = node;
            return;
        }
        YamlNode& parent = open_.back().node;
        parent.items.push_back(node);
        parent.expanded_bytes += node->expanded_bytes;
        if (parent.expanded_bytes > kLargestExpandedYamlBytes) {
            // A few small aliases in a long file are not the cause.
            const bool blames_aliases = bytes_of_aliases_ > kLargestExpandedYamlBytes / 2;
            fail(parent,
                 fmt::format("{}this passes the limit of {} MiB for a file's values; {}",
                             blames_aliases ? "with its aliases written out, " : "", kLargestExpandedYamlBytes >> 20U,
                             blames_aliases ? "repeat less" : "shorten or split the file"));
        }
    }

    /// Turns the alternating keys and values of a map into entries.
    void pair_up(YamlNode& map) const {
        std::map<std::string_view, int> line_of_key;
        std::vector<Node> merged;
        for (std::size_t i = 0; i + 1 < map.items.size(); i += 2) {
            const YamlNode& key = *map.items[i];
            const Node& value = map.items[i + 1];
            if (key.text.empty()) fail(key, "expected a name as the key");
            if (const auto [first, is_new] = line_of_key.emplace(key.text, key.place.line); !is_new) {
                fail(key, fmt::format("the key '{}' is given twice, on line {} and on line {}; remove one", key.text,
                                      first->second, key.place.line));
            }
            if (key.text == "<<" && !key.quoted) {
                merged = value->kind == Kind::kList ? value->items : std::vector{value};
            } else {
                map.entries.push_back({map.items[i], value});
            }
        }
        // The map's own keys win over merged ones, and earlier merged maps over later ones.
        for (const Node& source : merged) {
            if (source->kind != Kind::kMap) fail(*source, "'<<' takes a map, or a list of maps, such as *name");
            for (const YamlNode::Entry& entry : source->entries) {
                if (line_of_key.emplace(entry.key->text, 0).second) map.entries.push_back(entry);
            }
        }
        map.items.clear();
    }

    std::string_view text_;
    const std::filesystem::path& file_;
    std::vector<OpenNode> open_;
    std::map<YAML::anchor_t, Node> anchors_;
    std::size_t bytes_of_aliases_ = 0;
    Node document_ = std::make_shared<const YamlNode>();
};

/// A quote that is not closed makes yaml-cpp stumble further down, and it reads ahead of its events. So the lines
/// above the one that it blames are read again alone.
void look_for_open_quote(const std::string& text, const YAML::Mark& blamed, const std::filesystem::path& file) {
    const std::size_t position = std::min(static_cast<std::size_t>(std::max(blamed.pos, 1)), text.size());
    std::istringstream stream(text.substr(0, text.rfind('\n', position - 1) + 1));
    TreeBuilder builder(text, file);
    try {
        YAML::Parser(stream).HandleNextDocument(builder);
    } catch (const YAML::Exception&) {
        // The cut text may be faulty in other ways; the caller has the better message.
    }
}

}  // namespace

std::shared_ptr<const YamlNode> parse_yaml_tree(const std::string& text, const std::filesystem::path& file) {
    check_yaml_spacing(text, file);
    if (std::ranges::count_if(text, [](char c) { return c == '[' || c == '{' || c == ','; }) > kMostBracketsAndCommas) {
        throw_yaml_error(file, {}, "it has more brackets and commas than the limit of 300,000; split the file");
    }
    TreeBuilder first(text, file);
    try {
        // Without a last line end, yaml-cpp would blame the end of the file for an open quote.
        std::istringstream stream(text.ends_with('\n') ? text : text + '\n');
        YAML::Parser parser(stream);
        parser.HandleNextDocument(first);
        // A closing `---` leaves one empty document. On a stray comma, yaml-cpp would yield them for ever.
        for (int extra = 0;; ++extra) {
            TreeBuilder next(text, file);
            if (!parser.HandleNextDocument(next)) return first.document();
            if (extra == 0 && next.document()->kind == YamlNode::Kind::kEmpty) continue;
            throw_yaml_error(file, next.document()->place,
                             "a second document, or stray text after the first; keep one document in a file");
        }
    } catch (const YAML::Exception& error) {
        look_for_open_quote(text, error.mark, file);
        const std::optional<YamlPlace> bracket = first.open_bracket();
        throw_yaml_error(file, place_of(error.mark),
                         fmt::format("invalid YAML: {}; check the {}", error.msg,
                                     bracket ? fmt::format("bracket that opens on line {}", bracket->line)
                                             : "indentation, colons and quotes"));
    }
}

void throw_yaml_error(const std::filesystem::path& file, YamlPlace place, std::string_view problem) {
    throw UsageError(fmt::format("{}:{}:{}: {}", file.string(), place.line, place.column, problem));
}

}  // namespace roadcut
