#include "osm_import/read/text_stream.h"

#include <array>
#include <cerrno>
#include <cstdint>
#include <stdexcept>

#include "osm_import/support/text.h"

namespace roadcut::osm {
namespace {

using namespace std::string_view_literals;

struct UnicodeForm {
    std::string_view name;
    std::string_view mark;
    /// Which of the first four bytes are zero if the text begins with ASCII characters instead.
    std::string_view zeros;
};

// UTF-32LE comes first, because its mark begins like that of UTF-16LE.
constexpr std::array<UnicodeForm, 5> kUnicodeForms{{{"utf-32le", "\xff\xfe\0\0"sv, "x000"},
                                                    {"utf-32be", "\0\0\xfe\xff"sv, "000x"},
                                                    {"utf-16le", "\xff\xfe", "x0x0"},
                                                    {"utf-16be", "\xfe\xff", "0x0x"},
                                                    {"utf-8", "\xef\xbb\xbf", "none"}}};

std::string declared_encoding(std::string_view start) {
    start = trimmed(start.substr(0, start.find("?>")));
    const std::size_t attribute = start.find("encoding");
    if (!start.starts_with("<?xml") || attribute == std::string_view::npos) return "utf-8";
    const std::size_t first = start.find_first_of("'\"", attribute) + 1;
    const std::string name = lower_case(start.substr(first, start.find_first_of("'\"", first) - first));
    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    return name.empty() || name.starts_with("utf") ? "utf-8" : name;
}

/// Also skips the byte-order mark.
std::string detect_encoding(ByteStream& bytes) {
    constexpr std::size_t kLongestDeclaration = 256;
    const std::string start(bytes.peek(kLongestDeclaration));
    std::string zeros = start.substr(0, 4);
    for (char& byte : zeros) byte = byte == '\0' ? '0' : 'x';
    for (const UnicodeForm& form : kUnicodeForms) {
        const bool marked = start.starts_with(form.mark);
        if (marked) bytes.read(form.mark.size());
        if (marked || zeros == form.zeros) return std::string(form.name);
    }
    return declared_encoding(start);
}

}  // namespace

TextStream::TextStream(ByteStream& bytes) : bytes_(bytes), encoding_(detect_encoding(bytes)) {
    if (encoding_ == "utf-8") return;
    iconv_t converter = iconv_open("utf-8", encoding_.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        throw std::runtime_error("its encoding '" + encoding_ + "' is unknown");
    }
    converter_ = converter;
}

TextStream::~TextStream() {
    if (converter_) iconv_close(*converter_);
}

std::string TextStream::read() {
    std::string bytes = bytes_.read(ByteStream::kChunkSize);
    if (!converter_) return bytes;

    bytes.insert(0, unconverted_);
    constexpr std::size_t kLongestCharacter = 4;
    std::string text(bytes.size() * kLongestCharacter, '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    const bool stopped = iconv(*converter_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
    if (stopped && (errno != EINVAL || out == text.data())) throw std::runtime_error("it is not valid " + encoding_);
    unconverted_.assign(in, in_left);
    text.resize(text.size() - out_left);
    return text;
}

}  // namespace roadcut::osm
