#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "osm_import/input/limits.h"
#include "osm_import/input/text_stream.h"

namespace roadcut::osm {

/// The lines of a text of any size. Every failure is an InputError.
class LineReader {
  public:
    explicit LineReader(TextStream& text, std::size_t max_line_bytes = kMaxLineBytes)
        : text_(text), max_line_bytes_(max_line_bytes) {}

    /// The next line without its end, valid until the next call. A '\n' follows it in memory, even after a last line
    /// that has none, so a scanner needs no check of bounds. A byte-order mark, as joined files have, is left out.
    std::optional<std::string_view> next();

    /// Of the line that next() gave last, from 1.
    [[nodiscard]] std::uint64_t line_number() const { return line_number_; }

  private:
    TextStream& text_;
    std::size_t max_line_bytes_;
    std::string buffer_;
    std::size_t next_line_ = 0;
    std::uint64_t line_number_ = 0;
};

}  // namespace roadcut::osm
