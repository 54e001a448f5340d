#include <array>

#include "osm_import/input/text_stream.h"
#include "osm_import/read/readers.h"
#include "osm_import/support/text.h"

namespace roadcut::osm {
namespace {

void refuse_by_suffix(const std::filesystem::path& file) {
    std::filesystem::path name = lower_case(file.filename().string());
    while (is_one_of(name.extension().string(), {".gz", ".bz2", ".pbf", ".xml", ".opl"})) name = name.stem();
    if (is_one_of(name.extension().string(), {".osh", ".o5h"})) refuse_history_file();
    if (is_one_of(name.extension().string(), {".osc", ".o5c"})) refuse_change_file();
}

void refuse_other_archives(std::string_view start) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kMagicNumbers{
        {{"PK\x03\x04", "zip"}, {"\xfd\x37zXZ", "xz"}, {"\x28\xb5\x2f\xfd", "zstd"}, {"7z\xbc\xaf", "7z"}}};
    for (const auto& [magic, name] : kMagicNumbers) {
        if (start.starts_with(magic))
            throw UnusableFile("this file is packed with " + std::string(name) + "; unpack it");
    }
}

bool looks_like_opl(std::string_view text) {
    return text.starts_with('#') ||
           (text.size() > 1 && contains("nwrc", text.substr(0, 1)) && contains("-0123456789", text.substr(1, 1)));
}

}  // namespace

Reader choose_reader(const std::filesystem::path& file) {
    constexpr std::size_t kTellingBytes = 32;
    refuse_by_suffix(file);
    ByteStream bytes(file);
    const std::string_view start = bytes.peek(kTellingBytes);
    if (start.starts_with('\0') && contains(start, "OSMHeader")) return read_pbf;
    if (start.starts_with("\xff\xe0\x04o5c")) refuse_change_file();
    if (start.starts_with("\xff\xe0\x04o5m")) return read_o5m;
    refuse_other_archives(start);

    const std::string first_piece = TextStream(bytes).read();
    const std::string_view text = trimmed(first_piece);
    if (text.empty()) throw UnusableFile("the file is empty; download or export it again");
    if (looks_like_opl(text)) return read_opl;
    if (text.starts_with('<')) {
        const std::string markup = lower_case(text);
        if (contains(markup, "<osm") || !(contains(markup, "<html") || contains(markup, "<!doctype html"))) {
            return read_xml;
        }
        throw UnusableFile("this is an HTML page, not a map, as a failed download leaves it; download it again");
    }
    throw UnusableFile("this is not an OSM file; expected PBF, XML, OPL or O5M, plain, gzipped or bzipped");
}

}  // namespace roadcut::osm
