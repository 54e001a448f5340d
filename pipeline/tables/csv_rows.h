#pragma once

#include <csv.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "osm_import/io/text_stream.h"

namespace roadcut {

/// One row with all its quoted lines. A route's whole geometry takes some hundred kilobytes.
inline constexpr std::size_t kMaxCsvRowBytes = 16 * kMebibyte;

/// Spreadsheets end at 16,384 columns.
inline constexpr std::size_t kMaxCsvColumns = 20'000;

using CsvFields = std::span<const std::string_view>;

/// Splits rows into fields, with libcsv. A space as the separator stands for any run of spaces.
class CsvSplitter {
  public:
    explicit CsvSplitter(char separator);
    CsvSplitter(const CsvSplitter&) = delete;
    CsvSplitter& operator=(const CsvSplitter&) = delete;
    ~CsvSplitter();

    /// Takes a line without its end, and returns whether it completes a row. Stray quotes in a row of one line are
    /// text. In a longer row they throw UnusableFile, since that row may have swallowed others.
    bool add_line(std::string_view line);

    /// A row that is known to be whole, whatever its quotes say.
    CsvFields split(std::string_view row);

    /// Of the last complete row, until the next call. They may point into its line.
    [[nodiscard]] CsvFields fields() const { return fields_; }

  private:
    bool split_plain_row(std::string_view line);
    void restart(unsigned char options, unsigned char quote);
    bool parse(std::string_view line);
    void finish_row();

    csv_parser parser_{};
    char separator_;
    bool row_ended_ = true;
    std::size_t row_bytes_ = 0;
    /// The fields' text, end to end. Never shorter than the row so far, so that libcsv's callbacks need not grow it.
    std::string text_;
    std::size_t text_size_ = 0;
    std::vector<std::size_t> field_ends_;
    std::vector<std::string_view> fields_;
};

struct NumberedLine {
    std::uint64_t number = 0;
    std::string text;
};

/// Makes CSV of a line in a format that is nearly that.
using LineCleaner = std::string (*)(std::string_view);

/// The rows of a text, apart from those without any value. Every failure is an InputError.
class CsvRows {
  public:
    /// `read_ahead` was taken from `lines` already, and comes first.
    CsvRows(std::deque<NumberedLine> read_ahead, LineReader& lines, char separator, LineCleaner clean = nullptr)
        : read_ahead_(std::move(read_ahead)),
          lines_(lines),
          separator_(separator),
          clean_(clean),
          splitter_(separator) {}

    /// False at the end.
    bool next();

    [[nodiscard]] CsvFields fields() const { return splitter_.fields(); }
    /// Empty if the row ends before that column.
    [[nodiscard]] std::string_view field(std::size_t column) const {
        return column < fields().size() ? fields()[column] : std::string_view();
    }
    /// Whether it has a value beyond so many columns.
    [[nodiscard]] bool is_wider_than(std::size_t width) const;
    /// Whether the row's last line has this text in quotes, by which R and databases tell a word from no value.
    [[nodiscard]] bool has_in_quotes(std::string_view text) const;
    /// The line on which the row begins, from 1.
    [[nodiscard]] std::uint64_t row_number() const { return row_number_; }
    /// A warning if a quoted value so far has spanned lines that look like rows, and else empty.
    [[nodiscard]] std::string doubt_about_quotes() const;

  private:
    std::optional<std::string_view> next_line();
    std::string_view finish_quoted_row(std::string_view first_line);

    std::deque<NumberedLine> read_ahead_;
    NumberedLine current_;
    std::string_view last_line_;
    LineReader& lines_;
    char separator_;
    LineCleaner clean_;
    CsvSplitter splitter_;
    std::uint64_t row_number_ = 0;
    /// Of the last row that took only one line.
    std::size_t usual_width_ = 0;
    /// The first and the last line of the first doubtful row, or 0.
    std::pair<std::uint64_t, std::uint64_t> doubtful_lines_;
};

}  // namespace roadcut
