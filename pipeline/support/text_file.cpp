#include "pipeline/support/text_file.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <optional>

#include "pipeline/support/errors.h"
#include "pipeline/support/input_file.h"

namespace roadcut {
namespace {

using namespace std::string_view_literals;

/// The rules of YAML 1.2, section 5.2. Null for a text of single bytes.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.size() >= 4) {
        if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
        if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.substr(1, 3) == "\0\0\0"sv) return "UTF-32LE";
    }
    if (bytes.size() >= 2) {
        if (bytes.starts_with("\xfe\xff") || bytes[0] == '\0') return "UTF-16BE";
        if (bytes.starts_with("\xff\xfe") || bytes[1] == '\0') return "UTF-16LE";
    }
    return nullptr;
}

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
    std::string text(2 * bytes.size(), '\0');
    char* from = bytes.data();
    char* to = text.data();
    std::size_t unread = bytes.size();
    std::size_t room = text.size();
    iconv_t converter = iconv_open("UTF-8", encoding);
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    if (unread != 0) return std::nullopt;
    text.resize(text.size() - room);
    return text;
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view name) {
    std::optional<std::string> converted;
    if (const char* encoding = wide_encoding(bytes)) {
        converted = to_utf8(std::string(bytes), encoding);
        if (!converted) throw RunError(fmt::format("{}: this is no text, or damaged {} text", name, encoding));
        bytes = *converted;
    }
    constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
    while (bytes.starts_with(kByteOrderMark)) bytes.remove_prefix(kByteOrderMark.size());
    // DOS tools end a text with Ctrl-Z.
    if (bytes.ends_with('\x1a')) bytes.remove_suffix(1);

    std::string text;
    text.reserve(bytes.size());
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        if (bytes[i] == '\r' && bytes.substr(i + 1).starts_with('\n')) continue;
        text += bytes[i] == '\r' ? '\n' : bytes[i];
    }
    return text;
}

std::string read_text_file(const std::filesystem::path& path) { return decode_text(read_file(path), path.string()); }

bool is_utf8(std::string_view text) {
    const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
    return std::all_of(text.begin(), text.end(), is_ascii) || to_utf8(std::string(text), "UTF-8").has_value();
}

}  // namespace roadcut
