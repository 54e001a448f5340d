#include "pipeline/formats/text/line_scanner.h"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/formats/text/foreign_content.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"
#include "pipeline/support/text_file.h"

namespace roadcut {
namespace {

constexpr std::size_t kLongestQuotedWord = 40;

/// Whether the text is in UTF-16 or UTF-32, has a byte-order mark, or ends its lines with a lone CR.
bool needs_decoding(std::string_view start) {
    constexpr auto kAbsent = std::string_view::npos;
    return start.substr(0, 4).find('\0') != kAbsent || start.find_first_of("\xef\xfe\xff") == 0 ||
           (start.find('\r') != kAbsent && start.find("\r\n") == kAbsent);
}

/// A word of a file that may hold anything, made safe for a terminal.
std::string quoted_word(std::string_view word) {
    std::string text = "'";
    for (const char c : word.substr(0, kLongestQuotedWord)) {
        text += c >= ' ' && c <= '~' ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
    }
    return text + (word.size() > kLongestQuotedWord ? "...'" : "'");
}

}  // namespace

LineScanner::LineScanner(const std::filesystem::path& path) : name_(path.string()), file_(std::in_place, path) {
    file_->append_piece(buffer_);
    refuse_foreign_content(buffer_, name_);
    if (needs_decoding(buffer_)) {
        file_->append_rest(buffer_);
        buffer_ = decode_text(buffer_, name_);
    }
}

LineScanner::LineScanner(std::string name, std::string_view bytes) : name_(std::move(name)) {
    refuse_foreign_content(bytes, name_);
    buffer_ = decode_text(bytes, name_);
}

bool LineScanner::load_whole_lines() {
    buffer_.erase(0, whole_lines_);
    whole_lines_ = 0;
    for (std::size_t searched = 0; whole_lines_ == 0;) {
        const std::size_t last = std::string_view(buffer_).substr(searched).rfind('\n');
        if (last != std::string_view::npos) {
            whole_lines_ = searched + last + 1;
            continue;
        }
        searched = buffer_.size();
        if (file_ && file_->append_piece(buffer_)) continue;
        if (buffer_.empty()) break;
        buffer_ += '\n';
    }
    next_ = whole_lines_ == 0 ? "\n" : buffer_.data();
    return whole_lines_ != 0;
}

bool LineScanner::next_line() {
    while (*next_ != '\n') ++next_;
    ++next_;
    if ((whole_lines_ == 0 || next_ == buffer_.data() + whole_lines_) && !load_whole_lines()) return false;
    ++line_number_;
    return true;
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
