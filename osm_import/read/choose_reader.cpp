#include <algorithm>
#include <string>

#include "osm_import/input/signature.h"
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

Content content_of_text(ByteStream& bytes) {
    TextStream stream(bytes);
    std::string piece = stream.read();
    while (!piece.empty() && trimmed(piece).empty()) piece = stream.read();
    std::string_view text = trimmed(piece);
    if (text.empty()) throw UnusableFile("the file is empty; download or export it again");
    // The comments at the top of an OPL file may have any length.
    while (text.starts_with('#')) text = trimmed(text.substr(std::min(text.size(), text.find('\n'))));
    if (text.empty()) return Content::kOpl;
    const Content content = content_of(text);
    // A long query or notice may come before the elements.
    const bool is_late_json = content == Content::kUnknown && text.starts_with('{') && contains(text, "\"elements\"");
    return is_late_json ? Content::kOverpassJson : content;
}

Content content_of_osm_file(const std::filesystem::path& file) {
    ByteStream bytes(file);
    const std::string_view start = bytes.peek(kSignatureBytes);
    Content content = content_of(start);
    if (content == Content::kUnknown || content == Content::kOtherXml) content = content_of_text(bytes);
    if (const std::string_view why = why_unreadable(content); !why.empty()) throw UnusableFile(std::string(why));
    return content;
}

Reader reader_of_changes(Content content) {
    if (content == Content::kOsmChangeXml || content == Content::kOsmXml || content == Content::kOtherXml) {
        return read_change_xml;
    }
    if (content == Content::kO5mChange) {
        throw UnusableFile("changes in the O5C format are not supported; convert them to .osc with `osmium cat`");
    }
    throw UnusableFile(
        std::string(is_extract(content) ? "this is a map, not an osmChange file" : "this is no change file") +
        "; expected osmChange XML (.osc), plain, gzipped or bzipped");
}

}  // namespace

Reader choose_reader(const std::filesystem::path& file, FileRole role) {
    if (role == FileRole::kChanges) return reader_of_changes(content_of_osm_file(file));
    refuse_by_suffix(file);
    switch (content_of_osm_file(file)) {
        case Content::kPbf:
            return read_pbf;
        case Content::kO5m:
            return read_o5m;
        case Content::kOpl:
            return read_opl;
        // The top-level element decides, and a comment before it may hold any word.
        case Content::kOsmXml:
        case Content::kOsmChangeXml:
        case Content::kOtherXml:
            return read_xml;
        case Content::kO5mChange:
            refuse_change_file();
        case Content::kOverpassJson:
            throw UnusableFile("this is Overpass JSON, which is not supported; begin the query with [out:xml]");
        default:
            throw UnusableFile("this is not an OSM file; expected PBF, XML, OPL or O5M, plain, gzipped or bzipped");
    }
}

}  // namespace roadcut::osm
