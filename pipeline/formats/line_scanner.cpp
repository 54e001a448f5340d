#include "pipeline/formats/line_scanner.h"

#include <fmt/core.h>

#include <algorithm>

#include "osm_import/io/signature.h"
#include "osm_import/io/text.h"
#include "osm_import/io/text_stream.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/process.h"
#include "pipeline/tables/table_top.h"

namespace roadcut {
namespace {

constexpr std::size_t kLongestQuotedWord = 40;

void refuse_graph_in_xml(std::string_view start) {
    for (const std::string_view format : {"GraphML", "GEXF"}) {
        if (!contains(start, "<" + lower_case(format))) continue;
        throw UnusableFile(fmt::format(
            "this is {}, which is not read. In Python, pass the graph G = networkx.read_{}(FILE) to "
            "roadcut.cch_order(G), or write a table with networkx.to_pandas_edgelist(G).to_csv('edges.csv')",
            format, lower_case(format)));
    }
}

/// Says what to do with a file that people take for a graph or an order.
void refuse_foreign_content(std::string_view start) {
    const Content content = content_of(start);
    std::string_view fault = why_unreadable(content);
    if (content == Content::kXml) {
        refuse_graph_in_xml(start);
        fault = "this is XML, perhaps from a failed download; fetch the file again, or export its edges as CSV";
    }
    if (starts_like_extract(start)) fault = "this is an OSM extract; make a graph of it with 'roadcut import'";
    if (content == Content::kMatrixMarket) fault = "this is a Matrix Market file; convert it to the METIS format";
    if (const std::string_view kind = foreign_table_kind(start); !kind.empty() && !starts_like_extract(start))
        throw UnusableFile(fmt::format("this is {}; export the table as CSV", kind));
    if (!fault.empty()) throw UnusableFile(std::string(fault));
}

/// Spells out what is not ASCII, since a no-break space or a typographic digit would look right.
std::string quoted_word(std::string_view word) {
    std::string text = "'";
    for (const char c : word.substr(0, kLongestQuotedWord)) {
        text += c >= ' ' && c <= '~' ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
    }
    return text + (word.size() > kLongestQuotedWord ? "...'" : "'");
}

}  // namespace

LineScanner::LineScanner(const std::filesystem::path& path) : name_(path.string()) {
    naming_file(name_, [&] {
        bytes_.emplace(path);
        start_reading();
    });
}

LineScanner::LineScanner(std::string name, std::string_view bytes) : name_(std::move(name)) {
    naming_file(name_, [&] {
        bytes_.emplace(ByteStream::InMemory{bytes});
        start_reading();
    });
}

void LineScanner::start_reading() {
    refuse_foreign_content(bytes_->peek(kSignatureBytes));
    text_.emplace(*bytes_);
    refuse_foreign_content(text_->peek());
    lines_.emplace(*text_);
}

bool LineScanner::next_line() {
    const std::optional<std::string_view> line = naming_file(name_, [&] { return lines_->next(); });
    next_ = line ? line->data() : "\n";
    if (line) ++line_number_;
    return line.has_value();
}

bool LineScanner::next_filled_line(std::string_view comment_marks) {
    while (next_line()) {
        if (!at_line_end() && std::count(comment_marks.begin(), comment_marks.end(), peek()) == 0) return true;
    }
    return false;
}

std::string_view LineScanner::word() {
    peek();
    const char* begin = next_;
    while (!is_blank(*next_) && *next_ != '\n') ++next_;
    return {begin, next_};
}

std::uint64_t LineScanner::unusual_number(std::string_view what, std::uint64_t least, std::uint64_t most) {
    const std::string_view found = word();
    const std::optional<std::uint64_t> value = parse_whole_number(found);
    if (value && *value >= least && *value <= most) return *value;
    fail_expecting(fmt::format("{} from {} to {}", what, format_count(least), format_count(most)), found);
}

double LineScanner::real_number(std::string_view what) {
    const std::string_view found = word();
    const std::optional<double> value = parse_number(found);
    if (!value) fail_expecting(what, found);
    return *value;
}

void LineScanner::expect_word(std::string_view expected, std::string_view what) {
    if (const std::string_view found = word(); found != expected) fail_expecting(what, found);
}

void LineScanner::expect_line_end() {
    if (!at_line_end()) fail_expecting("the end of the line", word());
}

void LineScanner::fail_at(std::uint64_t line, std::string_view problem) const {
    throw RunError(fmt::format("{}:{}: {}", name_, std::max<std::uint64_t>(line, 1), problem));
}

void LineScanner::fail_expecting(std::string_view what, std::string_view found) const {
    fail(fmt::format("expected {}, found {}", what, found.empty() ? "the end of the line" : quoted_word(found)));
}

}  // namespace roadcut
