#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "osm_import/io/text_stream.h"

namespace roadcut {

/// Goes through the words of a text file of any size, line by line, however it was saved or packed. Every fault is
/// a RunError that begins with "file:line:". In the calls, `what` names the expected thing, as in "a node id".
class LineScanner {
  public:
    explicit LineScanner(const std::filesystem::path& path);
    /// For a file that has been read already. The bytes must outlive the scanner.
    LineScanner(std::string name, std::string_view bytes);
    LineScanner(const LineScanner&) = delete;
    LineScanner& operator=(const LineScanner&) = delete;

    /// Leaves the rest of this line and moves to the next. Returns false at the end of the file.
    bool next_line();

    /// The same, but passes over empty lines and those that begin with one of the characters.
    bool next_filled_line(std::string_view comment_marks);

    /// The first character of the next word, or '\n' if the line has no more.
    char peek() {
        while (is_blank(*next_)) ++next_;
        return *next_;
    }

    bool at_line_end() { return peek() == '\n'; }

    /// Valid until the next line; empty at the end of this one.
    std::string_view word();

    /// The limits are inclusive.
    std::uint64_t number(std::string_view what, std::uint64_t least, std::uint64_t most) {
        peek();
        std::uint64_t value = 0;
        const char* end = next_;
        for (; *end >= '0' && *end <= '9'; ++end) value = 10 * value + static_cast<unsigned>(*end - '0');
        const bool is_plain = end != next_ && end - next_ <= kSafeDigits && (is_blank(*end) || *end == '\n');
        if (!is_plain || value < least || value > most) return unusual_number(what, least, most);
        next_ = end;
        return value;
    }

    /// Any finite number, with a sign or a fraction if it likes.
    double real_number(std::string_view what);

    void expect_word(std::string_view expected, std::string_view what);
    void expect_line_end();

    /// For a reader that goes by rows instead of words. Both are for a scanner that has not moved yet.
    std::string_view start() { return text_.value().peek(); }
    LineReader& lines() { return lines_.value(); }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::uint64_t line_number() const { return line_number_; }

    [[noreturn]] void fail(std::string_view problem) const { fail_at(line_number_, problem); }
    [[noreturn]] void fail_at(std::uint64_t line, std::string_view problem) const;
    [[noreturn]] void fail_expecting(std::string_view what, std::string_view found) const;

  private:
    /// So many digits cannot overflow.
    static constexpr std::ptrdiff_t kSafeDigits = 19;

    static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f'; }

    std::uint64_t unusual_number(std::string_view what, std::uint64_t least, std::uint64_t most);
    void start_reading();

    std::string name_;
    std::optional<ByteStream> bytes_;
    std::optional<TextStream> text_;
    std::optional<LineReader> lines_;
    /// Each line is followed by '\n', which stops every scan without a check of bounds.
    const char* next_ = "\n";
    std::uint64_t line_number_ = 0;
};

}  // namespace roadcut
