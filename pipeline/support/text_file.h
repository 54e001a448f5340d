#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace roadcut {

/// Text as an editor saved it, turned into UTF-8 without a byte-order mark and with \n for every line end. UTF-16
/// and UTF-32 are recognised by their mark or by the zero bytes of a first ASCII character. Other bytes pass as
/// they are. Throws a RunError that begins with `name` if the text is cut in the middle of a character.
std::string decode_text(std::string_view bytes, std::string_view name);

/// Reads and decodes a file that people write by hand.
std::string read_text_file(const std::filesystem::path& path);

bool is_utf8(std::string_view text);

}  // namespace roadcut
