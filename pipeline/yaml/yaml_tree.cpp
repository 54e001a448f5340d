// yaml-cpp's own tree keeps repeated keys, does not merge, and lets aliases form cycles. So it only supplies the
// events, and the tree is built here.
#include "pipeline/yaml/yaml_tree.h"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <sstream>

#include "pipeline/support/errors.h"
#include "pipeline/support/text_file.h"
#include "pipeline/yaml/yaml_spacing.h"

namespace roadcut {
namespace {

constexpr std::size_t kDeepestNesting = 32;
constexpr std::size_t kMostExpandedNodes = 1'000'000;

YamlPlace place_of(const YAML::Mark& mark) { return {std::max(mark.line, 0) + 1, std::max(mark.column, 0) + 1}; }

class TreeBuilder : public YAML::EventHandler {
  public:
    using Node = std::shared_ptr<const YamlNode>;
    using Kind = YamlNode::Kind;

    TreeBuilder(std::string_view text, const std::filesystem::path& file) : text_(text), file_(file) {}

    [[nodiscard]] Node document() const { return document_; }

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
        if (!is_utf8(value)) fail(node, "this text is not UTF-8; save the file as UTF-8");
        if (value.find('\0') != std::string::npos) fail(node, "this text holds a zero byte");
        node.text = value;
        node.quoted = tag == "!";
        finish(std::move(node), anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end())
            throw_yaml_error(file_, place_of(mark), "this alias is inside its own anchor: a cycle");
        attach(found->second);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open(node_at(mark, Kind::kList), tag, anchor);
    }
    void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        open(node_at(mark, Kind::kMap), tag, anchor);
    }
    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override { close(); }

  private:
    static YamlNode node_at(const YAML::Mark& mark, Kind kind) {
        YamlNode node;
        node.kind = kind;
        node.place = place_of(mark);
        return node;
    }

    [[noreturn]] void fail(const YamlNode& node, std::string_view problem) const {
        throw_yaml_error(file_, node.place, problem);
    }

    void check_tag(const YamlNode& node, const std::string& tag) const {
        if (tag.empty() || tag == "?" || tag == "!" || tag.starts_with("tag:yaml.org,2002:")) return;
        fail(node, fmt::format("the tag '{}' is not supported; put a value that begins with ! in quotes", tag));
    }

    void open(YamlNode node, const std::string& tag, YAML::anchor_t anchor) {
        check_tag(node, tag);
        if (open_.size() == kDeepestNesting)
            fail(node, fmt::format("nested more than {} levels deep", kDeepestNesting));
        open_.emplace_back(std::move(node), anchor);
    }

    void close() {
        auto [node, anchor] = std::move(open_.back());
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
        YamlNode& parent = open_.back().first;
        parent.items.push_back(node);
        parent.expanded_size += node->expanded_size;
        if (parent.expanded_size > kMostExpandedNodes)
            fail(parent, "with its aliases, this expands to over a million values");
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
    std::vector<std::pair<YamlNode, YAML::anchor_t>> open_;
    std::map<YAML::anchor_t, Node> anchors_;
    Node document_ = std::make_shared<const YamlNode>();
};

}  // namespace

std::shared_ptr<const YamlNode> parse_yaml_tree(const std::string& text, const std::filesystem::path& file) {
    check_yaml_spacing(text, file);
    try {
        std::istringstream stream(text);
        YAML::Parser parser(stream);
        TreeBuilder first(text, file);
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
        throw_yaml_error(file, place_of(error.mark),
                         fmt::format("invalid YAML: {}; check the indentation, colons and quotes", error.msg));
    }
}

void throw_yaml_error(const std::filesystem::path& file, YamlPlace place, std::string_view problem) {
    throw UsageError(fmt::format("{}:{}:{}: {}", file.string(), place.line, place.column, problem));
}

}  // namespace roadcut
