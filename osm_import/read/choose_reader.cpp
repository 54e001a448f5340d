#include <algorithm>
#include <string>

#include "osm_import/io/signature.h"
#include "osm_import/io/text.h"
#include "osm_import/io/text_stream.h"
#include "osm_import/read/map_format.h"
#include "osm_import/read/readers.h"

namespace roadcut::osm {
namespace {

/// The fields of a block's header may come in any order, and the first block may be of an unknown type.
bool starts_like_pbf(std::string_view start) {
    constexpr std::size_t kUsualPlace = 6;
    if (start.find("OSMHeader") == kUsualPlace && start.find('\0') != std::string_view::npos) return true;
    return start.starts_with(std::string_view("\0\0", 2)) && contains(start, "\x0a\x09OSMHeader");
}

bool starts_like_opl(std::string_view text) {
    while (text.starts_with('#')) text = trimmed(text.substr(std::min(text.size(), text.find_first_of("\r\n"))));
    if (text.size() < 2 || !contains("nwrc", text.substr(0, 1))) return false;
    const std::string_view id = text.substr(text[1] == '-' ? 2 : 1);
    const std::size_t digits = std::min(id.find_first_not_of("0123456789"), id.size());
    return digits > 0 && contains(kWhiteSpace, id.substr(digits, 1));
}

void refuse_by_suffix(const std::filesystem::path& file) {
    std::filesystem::path name = lower_case(file.filename().string());
    while (is_one_of(name.extension().string(), {".gz", ".bz2", ".pbf", ".xml", ".opl"})) name = name.stem();
    if (is_one_of(name.extension().string(), {".osh", ".o5h"})) refuse_history_file();
    if (is_one_of(name.extension().string(), {".osc", ".o5c"})) refuse_change_file();
}

/// Refuses what no reader takes. Any other XML counts as a map's, since a comment may hide the top-level element.
MapFormat readable_format_of(std::string_view start) {
    const MapFormat format = map_format_of(start);
    if (format != MapFormat::kNone) return format;
    const Content content = content_of(start);
    if (const std::string_view why = why_unreadable(content); !why.empty()) throw UnusableFile(std::string(why));
    return content == Content::kXml ? MapFormat::kXml : MapFormat::kNone;
}

MapFormat format_of_file(const std::filesystem::path& file) {
    ByteStream bytes(file);
    const MapFormat by_bytes = readable_format_of(bytes.peek(kSignatureBytes));
    if (by_bytes != MapFormat::kNone && by_bytes != MapFormat::kXml) return by_bytes;

    TextStream stream(bytes);
    std::string piece = stream.read();
    while (!piece.empty() && trimmed(piece).empty()) piece = stream.read();
    std::string_view text = trimmed(piece);
    if (text.empty()) throw UnusableFile("the file is empty; download or export it again");
    // The comments at the top of an OPL file may have any length.
    while (text.starts_with('#')) text = trimmed(text.substr(std::min(text.size(), text.find('\n'))));
    if (text.empty()) return MapFormat::kOpl;
    // A long query or notice may come before the elements.
    if (text.starts_with('{') && contains(text, "\"elements\"")) return MapFormat::kOverpassJson;
    return readable_format_of(text);
}

Reader reader_of_changes(MapFormat format) {
    if (format == MapFormat::kChangeXml || format == MapFormat::kXml) return read_change_xml;
    if (format == MapFormat::kO5mChange) {
        throw UnusableFile("changes in the O5C format are not supported; convert them to .osc with `osmium cat`");
    }
    throw UnusableFile(
        std::string(is_extract(format) ? "this is a map, not an osmChange file" : "this is no change file") +
        "; expected osmChange XML (.osc), plain, gzipped or bzipped");
}

}  // namespace

MapFormat map_format_of(std::string_view start) {
    start = start.substr(0, kSignatureBytes);
    if (starts_like_pbf(start)) return MapFormat::kPbf;
    if (start.starts_with("\xff\xe0\x04o5m")) return MapFormat::kO5m;
    if (start.starts_with("\xff\xe0\x04o5c")) return MapFormat::kO5mChange;
    const std::string_view text = trimmed(start);
    if (text.starts_with('<')) {
        const std::string markup = lower_case(text);
        return contains(markup, "<osmchange") ? MapFormat::kChangeXml
               : contains(markup, "<osm")     ? MapFormat::kXml
                                              : MapFormat::kNone;
    }
    // An archive begins with a file's name, which may look like OPL.
    if (content_of(start) != Content::kUnknown) return MapFormat::kNone;
    if (text.starts_with('{') && contains(text, "\"elements\"")) return MapFormat::kOverpassJson;
    return starts_like_opl(text) ? MapFormat::kOpl : MapFormat::kNone;
}

Reader choose_reader(const std::filesystem::path& file, FileRole role) {
    if (role == FileRole::kChanges) return reader_of_changes(format_of_file(file));
    refuse_by_suffix(file);
    switch (format_of_file(file)) {
        case MapFormat::kPbf:
            return read_pbf;
        case MapFormat::kO5m:
            return read_o5m;
        case MapFormat::kOpl:
            return read_opl;
        // The top-level element decides, and a comment before it may hold any word.
        case MapFormat::kXml:
        case MapFormat::kChangeXml:
            return read_xml;
        case MapFormat::kO5mChange:
            refuse_change_file();
        case MapFormat::kOverpassJson:
            throw UnusableFile("this is Overpass JSON, which is not supported; begin the query with [out:xml]");
        default:
            throw UnusableFile("this is not an OSM file; expected PBF, XML, OPL or O5M, plain, gzipped or bzipped");
    }
}

}  // namespace roadcut::osm
