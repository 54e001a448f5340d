#pragma once

#include <iconv.h>

#include <optional>
#include <string>

#include "osm_import/read/byte_stream.h"

namespace roadcut::osm {

/// A file's text as UTF-8 without a byte-order mark. The first bytes tell UTF-16 and UTF-32, and an XML
/// declaration tells any other encoding.
class TextStream {
  public:
    explicit TextStream(ByteStream& bytes);
    TextStream(const TextStream&) = delete;
    TextStream& operator=(const TextStream&) = delete;
    ~TextStream();

    /// The next piece of the text; empty at its end.
    std::string read();

  private:
    ByteStream& bytes_;
    std::string encoding_;
    std::optional<iconv_t> converter_;
    /// The start of a character that the last piece cut in two.
    std::string unconverted_;
};

}  // namespace roadcut::osm
