#pragma once

#include <iconv.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "osm_import/input/byte_stream.h"

namespace roadcut::osm {

/// What becomes of bytes that are no UTF-8, in a text that doesn't tell its encoding.
enum class StrayBytes : std::uint8_t {
    /// Read as Latin-1, in its Windows form.
    kLatin1,
    /// Passed on, for a caller that must not guess, as in the name of a file. See is_utf8().
    kKeep,
};

/// A file's text however it was saved: as UTF-8, without a byte-order mark or a closing Ctrl-Z, and with \n for every
/// line end. The first bytes tell UTF-16 and UTF-32, and an XML declaration tells any other encoding. Every failure
/// is an InputError.
class TextStream {
  public:
    explicit TextStream(ByteStream& bytes, StrayBytes stray_bytes = StrayBytes::kLatin1);
    TextStream(const TextStream&) = delete;
    TextStream& operator=(const TextStream&) = delete;
    ~TextStream();

    /// The next piece of the text; empty at its end.
    std::string read();
    /// The piece that read() will return next.
    std::string_view peek();
    /// All that is left. Throws UnusableFile if that is more than `max_bytes`.
    std::string read_rest(std::size_t max_bytes);

  private:
    std::string next_piece();
    std::string converted(std::string bytes, bool last);
    std::string with_stray_bytes_as_latin1(std::string bytes, bool last);
    void unify_line_ends(std::string& text, bool last);

    ByteStream& bytes_;
    StrayBytes stray_bytes_;
    std::string encoding_;
    std::optional<iconv_t> converter_;
    /// The start of a character that the last piece cut in two.
    std::string unconverted_;
    std::string peeked_;
    bool at_start_ = true;
    std::size_t held_returns_ = 0;
};

inline constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

bool is_utf8(std::string_view text);

}  // namespace roadcut::osm
